import { expect, test } from "vitest";
import { chooseFormat } from "@/lib/logs/choose-format";
import { follow } from "@/lib/logs/follow/follow";
import { logLine } from "./logging";

const STEPS = [0, 1, 2, 3, 4];

/** Follows a log whose step `n` has one request for `/n`. `beforeStep` runs just before that line is written. */
async function followSteps(beforeStep) {
  const stopping = new AbortController();
  const server = { wanted: [] as object[], stop: () => stopping.abort() };
  const stepsIn = (body) => JSON.parse(body).events.map(({ path }) => Number(path.slice(1)));
  const sent: number[] = [];
  const saves: { place: number; covered: number[] }[] = [];
  let place = 0;
  const source = {
    hasEnded: false,
    next() {
      beforeStep(place, server);
      source.hasEnded = place === STEPS.at(-1);
      const found = logLine("198.51.100.1", 1e12, 0, `GET /${place++} HTTP/1.1" 404 5`);
      return { log: "a", lines: [found, ...Array(1500).fill(logLine("198.51.100.2", 1e12))] };
    },
    place: () => place,
  };
  await follow({
    source,
    openReader: chooseFormat({}),
    sender: {
      send(body) {
        sent.push(...stepsIn(body));
        return Promise.resolve({ counted: 0, filed: 0, rejected: [], wanted: server.wanted });
      },
    },
    stateFile: {
      save: ({ place, unsent }) => saves.push({ place, covered: [...sent, ...unsent.flatMap(stepsIn)] }),
    },
    follower: { host: "box", source: "a" },
    say: () => undefined,
    started: () => undefined,
    stop: stopping.signal,
  });
  return { sent, saves };
}

const MISSING = [{ on: ["access-log"], status: ["404"] }];

test.each(STEPS)("a watch that is added before step %i misses no later line", async (added) => {
  const { sent } = await followSteps((step, server) => step === added && (server.wanted = MISSING));
  expect(sent.filter((step) => step >= added)).toEqual(STEPS.slice(added));
});

test.each(STEPS)(
  "stopped at step %i, it sends all that it took, and saves no place past that",
  async (last) => {
    const { sent, saves } = await followSteps((step, server) => {
      server.wanted = MISSING;
      if (step === last) server.stop();
    });
    expect(sent).toEqual(STEPS.slice(0, last + 1));
    expect(saves.at(-1)!.place).toBe(last + 1);
    for (const { place, covered } of saves) expect(covered).toEqual(STEPS.slice(0, place));
  },
);
