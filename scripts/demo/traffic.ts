// Plays the proxies, the followers, the firewalls and their visitors, against the demo's own server and nothing else.
import { setTimeout as sleep } from "node:timers/promises";
import { about, between, pick } from "./chance";
import type { Installed } from "./install";
import {
  BROWSER,
  CROSSING_SHARE,
  customer,
  type Habit,
  HABITS,
  newAttacker,
  PAGES,
  REFUSED_SHARE,
  type Site,
  SITES,
} from "./world";

const ATTACKERS_AT_ONCE = 2;
const LOGS = { default: "/var/log/nginx/access.log", shop: "", servers: "/var/log/auth.log" };

interface Attacker {
  ip: string;
  abuserId: string;
  /** Attempts until they give up. */
  left: number;
}

export class Traffic {
  readonly #attackers = new Map<Habit, Attacker[]>(HABITS.map((habit) => [habit, []]));
  readonly #lines: Record<Site, number> = { default: 0, shop: 0, servers: 0 };
  /** Those whom a bouncer would keep out. They go on knocking. */
  readonly #blocked: Record<Site, string[]> = { default: [], shop: [], servers: [] };

  constructor(
    private readonly url: string,
    private readonly installed: Installed,
  ) {}

  /** So that there is something to see at once: on each watch, one who is blocked and one who is close. */
  async begin(): Promise<void> {
    for (const habit of HABITS) {
      const limit = this.#limitOf(habit);
      for (const left of [limit + 1, Math.floor(limit * (0.6 + 0.35 * Math.random()))]) {
        const attacker = { ...this.#newAttacker(habit), left };
        while (attacker.left > 0) await this.#attempt(habit, attacker);
      }
    }
    await this.#appeal("192.0.2.200", "I only wanted to read the forum on my phone. (Made up.)");
    const pupil = this.#blocked.default.findLast((ip) => !ip.startsWith("192."));
    if (pupil)
      await this.#appeal(pupil, "Our whole class signed in from the school's network at once. (Made up.)");
  }

  async goOn(signal: AbortSignal): Promise<void> {
    for (let second = 0; !signal.aborted; second++) {
      const next = sleep(1000);
      await this.#second(second).catch((error: unknown) => signal.aborted || console.error("demo:", error));
      await next;
    }
  }

  async #second(second: number): Promise<void> {
    if (second % 20 === 0) await this.#pullBlocks(second === 0);
    for (const site of Object.keys(SITES) as Site[]) {
      for (let n = about(SITES[site].requestsAMinute / 60); n > 0; n--) {
        const knocker = Math.random() < REFUSED_SHARE ? pick(this.#blocked[site]) : undefined;
        await this.#askGate(site, knocker ?? customer(), {
          method: "GET",
          path: pick(PAGES),
          userAgent: BROWSER,
        });
      }
    }
    for (const [habit, attackers] of this.#attackers) {
      if (Math.random() >= habit.attemptsAMinute / 60) continue;
      const place = between(0, ATTACKERS_AT_ONCE - 1);
      if (!attackers[place]?.left) attackers[place] = this.#newAttacker(habit);
      await this.#attempt(habit, attackers[place]);
    }
  }

  #limitOf({ watch }: Habit): number {
    return this.installed.limits.get(watch.name)!;
  }

  #newAttacker(habit: Habit): Attacker {
    const limit = this.#limitOf(habit);
    const left =
      limit === 0 || Math.random() < CROSSING_SHARE ? limit + 1 : between(Math.ceil(limit / 2), limit);
    return { ip: newAttacker(), abuserId: `made-up-${between(1000, 9999)}`, left };
  }

  async #attempt({ site, watch, event }: Habit, attacker: Attacker): Promise<void> {
    const { ip, abuserId } = attacker;
    const { kind, ...fields } = event(ip);
    attacker.left--;
    if (kind === "cast")
      return void (await this.#post(site, "attempts", { ip, abuserId, watch: watch.name, ...fields }));
    if (kind === "gate") {
      if ((await this.#askGate(site, ip, fields)) === 403)
        this.#blocked[site] = [ip, ...this.#blocked[site].slice(0, 9)];
      return;
    }
    const lines = ++this.#lines[site];
    const follower = {
      host: SITES[site].host,
      source: LOGS[site],
      lines,
      events: lines,
      unreadable: 0,
      lastLineAt: new Date().toISOString(),
    };
    await this.#post(site, "events", { events: [{ kind, ip, ...fields }], follower });
  }

  #askGate(
    site: Site,
    ip: string,
    { method, path, userAgent }: Partial<ReturnType<Habit["event"]>>,
  ): Promise<number> {
    const headers = {
      "x-doorward-key": this.installed.keys[site],
      "x-forwarded-for": ip,
      "x-forwarded-host": SITES[site].host,
      "x-forwarded-method": method!,
      "x-forwarded-uri": path!,
      "user-agent": userAgent!,
    };
    return this.#call("/api/v1/gate", { headers }, 403);
  }

  #post(site: Site, route: string, json: object): Promise<number> {
    const headers = { "x-doorward-key": this.installed.keys[site] };
    return this.#call(`/api/v1/${route}`, { method: "POST", headers, body: JSON.stringify(json) });
  }

  /** They read the blocks and apply none. */
  async #pullBlocks(first: boolean): Promise<void> {
    const { agent, bouncer } = this.installed.keys;
    await this.#call("/api/v1/blocks", {
      headers: {
        "x-doorward-key": agent,
        "x-forwarded-for": "192.0.2.10",
        "user-agent": "doorward-firewall/made-up",
      },
    });
    await this.#call(`/v1/decisions/stream?startup=${first}`, {
      headers: { "x-api-key": bouncer, "x-forwarded-for": "192.0.2.11", "user-agent": "made-up-bouncer/1.0" },
    });
  }

  #appeal(ip: string, message: string): Promise<number> {
    const body = new URLSearchParams({ message, email: "visitor@example.com" });
    return this.#call("/appeal", { method: "POST", headers: { "x-forwarded-for": ip }, body }, 303);
  }

  async #call(path: string, init: RequestInit, alsoFine?: number): Promise<number> {
    const answer = await fetch(this.url + path, { ...init, redirect: "manual" });
    const text = await answer.text();
    if (answer.ok || answer.status === alsoFine) return answer.status;
    throw new Error(`${path} answered ${answer.status}: ${text.slice(0, 200)}`);
  }
}
