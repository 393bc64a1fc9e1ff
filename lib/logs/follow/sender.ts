import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { messageOf } from "@/lib/errors";
import { type Event, MOST_EVENT_BYTES, MOST_EVENTS, type Selector } from "@/lib/events";
import { askServer, detailOf } from "@/lib/runtime/ask-server";

export type Answer = {
  accepted: number;
  counted: number;
  filed: number;
  rejected: { reason: string }[];
  wanted?: Selector[];
};

/** Leaves room for the rest of the request, under a proxy's usual limit too. */
const ROOM = MOST_EVENT_BYTES - 64 * 1024;
const LONGEST_PAUSE_MS = 2000;
const ANSWER_WITHIN_MS = 20_000;

/** The requests that carry these events, each under an id of its own. Without events, there is one. */
export function requestsFor(events: Event[], rest: object): string[] {
  const body = JSON.stringify({
    ...rest,
    ...(events.length > 0 && { batch: randomUUID() }),
    events: events.slice(0, MOST_EVENTS),
  });
  if (events.length <= MOST_EVENTS && Buffer.byteLength(body) <= ROOM) return [body];
  const half = Math.ceil(events.length / 2);
  return [...requestsFor(events.slice(0, half), rest), ...requestsFor(events.slice(half), rest)];
}

class Refusal extends Error {}

export class Sender {
  #isAway = false;

  constructor(
    private readonly server: { url: string; key: string },
    private readonly say: (text: string) => void,
  ) {}

  /** Tries until the server has the request, or refuses it for good. Null if it was told to stop first. */
  async send(body: string, stop: AbortSignal): Promise<Answer | null> {
    for (let pause = 250; ; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
      try {
        const answer = await this.#post(body);
        if (this.#isAway) this.say("Doorward answers again.");
        this.#isAway = false;
        return answer;
      } catch (error) {
        if (error instanceof Refusal) throw error;
        const cause = messageOf((error as Error).cause ?? error);
        if (!this.#isAway)
          this.say(
            `warning: cannot reach Doorward at ${this.server.url} (${cause}). Trying again until it answers.`,
          );
        this.#isAway = true;
      }
      await sleep(pause, undefined, { signal: stop }).catch(() => undefined);
      if (stop.aborted) return null;
    }
  }

  async #post(body: string): Promise<Answer> {
    const { status, body: text } = await askServer(
      `${this.server.url}/api/v1/events`,
      { authorization: `Bearer ${this.server.key}`, "content-type": "application/json" },
      AbortSignal.timeout(ANSWER_WITHIN_MS),
      body,
    );
    if (status >= 500 || status === 408 || status === 429) throw new Error(`it answered ${status}`);
    const answer = jsonIn(text);
    if (status === 200 && typeof answer?.accepted === "number") return answer as Answer;
    const isKey = status === 401 || status === 403;
    const advice = isKey
      ? "DOORWARD_KEY must be a key that may count attempts on this site."
      : "Check DOORWARD_URL and --site.";
    throw new Refusal(`${this.server.url} answered ${status}${detailOf(answer)} ${advice}`);
  }
}

function jsonIn(text: string): (Partial<Answer> & { message?: unknown }) | null {
  try {
    return JSON.parse(text) as Partial<Answer>;
  } catch {
    return null;
  }
}
