import { randomBytes } from "node:crypto";
import { isIP } from "node:net";
import { Redis } from "ioredis";
import type { AttemptRow, NewAttempt } from "@/lib/db/attempts";
import { grouped } from "@/lib/db/grouped";
import { messageOf } from "@/lib/errors";
import { NoAnswerError } from "@/lib/errors/deadline";
import type { AttemptWindow } from "@/lib/kit/config";
import { SCRIPT } from "./redis-script";
import type { Store } from "./store";

/** A count's two keys in Redis. No site's name holds a colon, so the second is never another count's first. */
const keysOf = (key: string): string[] => [`doorward:attempts:${key}`, `doorward:attempts:events:${key}`];

type ScriptedRedis = Redis & {
  countAttempts: (keys: number, args: (string | number)[]) => Promise<unknown[]>;
};

/** Counts in Redis, whose own expiry drops old attempts. */
export class RedisAttemptStore implements Store {
  readonly shared = true;
  readonly distinct = true;
  readonly #redis: ScriptedRedis;
  readonly #record = grouped((attempts: AttemptRow[]) => this.#run<number | null>("record", attempts));
  readonly #tag = randomBytes(6).toString("base64url");
  #calls = 0;
  /** Why there is no connection. A command that fails for want of one does not say. */
  #lost: Error | undefined;

  constructor(url: string, deadlineMs: number) {
    const { protocol, hostname } = new URL(url);
    const named = !hostname.startsWith("[") && isIP(hostname) === 0;
    this.#redis = new Redis(url, {
      // Node sends no server name unless it is given one, and hosted services route by it.
      ...(protocol === "rediss:" && { tls: named ? { servername: hostname } : {} }),
      commandTimeout: deadlineMs,
      connectTimeout: deadlineMs,
      // A command is tried once: sent again later, it would count an attempt twice or out of its time.
      maxRetriesPerRequest: 0,
      autoResendUnfulfilledCommands: false,
      retryStrategy: () => 250,
      // After a failover the old connection may lead nowhere, or to what is now a replica.
      socketTimeout: deadlineMs * 2,
      reconnectOnError: ({ message }) => message.includes("READONLY"),
    }) as ScriptedRedis;
    this.#redis.on("error", (error) => (this.#lost = error)).on("ready", () => (this.#lost = undefined));
    this.#redis.defineCommand("countAttempts", { lua: SCRIPT });
  }

  record(key: string, attempt: NewAttempt): Promise<number | null> {
    return this.#record({ key, ...attempt });
  }

  async drain(key: string, window: AttemptWindow): Promise<number[] | null> {
    const [scored] = await this.#run<string[] | null>("drain", [{ key, ...window }]);
    return scored ? scored.filter((_, index) => index % 2 === 1).map(Number) : null;
  }

  async takeEvents(key: string): Promise<string[]> {
    const [tagged] = await this.#run<string[]>("take", [{ key, limit: 0, windowMs: 0, now: 0 }]);
    return tagged!.map((member) => member.slice(member.indexOf("{")));
  }

  countSince(key: string, since: number): Promise<number> {
    return this.#redis.zcount(keysOf(key)[0]!, since, "+inf");
  }

  async forget(key: string): Promise<void> {
    await this.#redis.unlink(keysOf(key));
  }

  /** Counts an attempt and takes it away again, which runs every command that counting needs. */
  async rehearse(): Promise<void> {
    const key = `probe ${this.#tag}`;
    const attempt = { key, limit: 1, windowMs: 1000, now: Date.now(), value: "probe", event: () => "{}" };
    await Promise.all([this.#run("record", [attempt]), this.#run("drain", [attempt]), this.takeEvents(key)]);
  }

  close(): void {
    this.#redis.disconnect();
  }

  async #run<T>(mode: "record" | "drain" | "take", attempts: AttemptRow[]): Promise<T[]> {
    const args: (string | number)[] = attempts.flatMap(({ key }) => keysOf(key));
    args.push(mode, `${(this.#calls++).toString(36).padStart(8, "0")}${this.#tag}`);
    for (const { limit, windowMs, now, at = now, value = "", event } of attempts)
      args.push(limit, windowMs, now, at, value, (mode === "record" && event?.()) || "");
    try {
      return (await this.#redis.countAttempts(attempts.length * 2, args)) as T[];
    } catch (error) {
      if (this.#lost) throw this.#lost;
      throw messageOf(error) === "Command timed out"
        ? new NoAnswerError("Redis did not answer in time.")
        : error;
    }
  }
}
