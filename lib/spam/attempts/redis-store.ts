import { randomBytes } from "node:crypto";
import { isIP } from "node:net";
import { Redis } from "ioredis";
import type { AttemptRow } from "@/lib/db/driver";
import { grouped } from "@/lib/db/grouped";
import type { AttemptStore, AttemptWindow } from "@/lib/kit/config";

const PREFIX = "doorward:attempts:";

/** Each key is a sorted set scored by time. ARGV: the mode, a unique tag, then limit, window and time per key. */
const SCRIPT = `
-- Redis holds a script to maxmemory only at its first write, and only if that could add data. This one adds none.
if ARGV[1] == "record" then redis.call("ZADD", KEYS[1], "XX", 0, "") end
local answers = {}
for i, key in ipairs(KEYS) do
  local limit, window, now = tonumber(ARGV[i * 3]), ARGV[i * 3 + 1], ARGV[i * 3 + 2]
  redis.call("ZREMRANGEBYSCORE", key, "-inf", string.format("(%d", now - window))
  local held = redis.call("ZCARD", key)
  answers[i] = false
  if ARGV[1] == "record" and held < limit then
    redis.call("ZADD", key, now, ARGV[2] .. i)
    redis.call("PEXPIRE", key, window + 1000)
    answers[i] = held + 1
  elseif ARGV[1] == "drain" and held >= limit then
    answers[i] = redis.call("ZRANGE", key, 0, -1, "WITHSCORES")
    redis.call("DEL", key)
  end
end
return answers`;

type ScriptedRedis = Redis & {
  countAttempts: (keys: number, args: (string | number)[]) => Promise<unknown[]>;
};

/** Counts in Redis, whose own expiry drops old attempts. */
export class RedisAttemptStore implements AttemptStore {
  readonly shared = true;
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

  record(key: string, { limit, windowMs, now }: AttemptWindow): Promise<number | null> {
    return this.#record({ key, limit, windowMs, now });
  }

  async drain(key: string, window: AttemptWindow): Promise<number[] | null> {
    const [scored] = await this.#run<string[] | null>("drain", [{ key, ...window }]);
    return scored ? scored.filter((_, index) => index % 2 === 1).map(Number) : null;
  }

  async forget(key: string): Promise<void> {
    await this.#redis.del(PREFIX + key);
  }

  /** Counts an attempt and takes it away again, which runs every command that counting needs. */
  async rehearse(): Promise<void> {
    const attempt = { key: `probe ${this.#tag}`, limit: 1, windowMs: 1000, now: Date.now() };
    await Promise.all([this.#run("record", [attempt]), this.#run("drain", [attempt])]);
  }

  close(): void {
    this.#redis.disconnect();
  }

  async #run<T>(mode: "record" | "drain", attempts: AttemptRow[]): Promise<T[]> {
    const args: (string | number)[] = attempts.map(({ key }) => PREFIX + key);
    args.push(mode, `${this.#tag}${(this.#calls++).toString(36)}:`);
    for (const { limit, windowMs, now } of attempts) args.push(limit, windowMs, now);
    try {
      return (await this.#redis.countAttempts(attempts.length, args)) as T[];
    } catch (error) {
      throw this.#lost ?? error;
    }
  }
}
