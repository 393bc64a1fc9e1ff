import { expect, onTestFinished, test, vi } from "vitest";
import { chooseFormat } from "@/lib/logs/choose-format";
import { follow } from "@/lib/logs/follow/follow";
import { logLine } from "./logging";

const HOUR = 3_600_000;
const STEPS = [0, 1, 2, 3, 4];

/** Follows a log whose step `n` has one request for `/n`. `beforeStep` runs just before that line is written. */
async function followSteps(beforeStep, more = {}) {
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
    ...more,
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

function stopClock() {
  vi.useFakeTimers({ toFake: ["Date"], now: 1e12 });
  onTestFinished(() => void vi.useRealTimers());
}

test("its place is saved now and then in a backlog of which nothing is wanted", async () => {
  stopClock();
  const { saves } = await followSteps(() => vi.advanceTimersByTime(1500));
  expect(saves.filter(({ place }) => place > 0 && place < STEPS.length)).not.toEqual([]);
});

test.each([
  [0, []],
  [HOUR, [expect.stringContaining("set TZ")]],
])("a line's age, %i ms, is taken when it is read and not once the server is back", async (age, warnings) => {
  stopClock();
  const looks = [null, null, [logLine("198.51.100.1", 1e12 - age)]];
  const source = {
    hasEnded: false,
    place: () => null,
    next() {
      const lines = looks.shift();
      if (lines) queueMicrotask(() => vi.advanceTimersByTime(HOUR));
      source.hasEnded = looks.length === 0;
      return lines && { log: "a", lines };
    },
  };
  const said: string[] = [];
  await followSteps(undefined, { source, say: (text) => said.push(text) });
  expect(said.filter((text) => text.includes("TZ"))).toEqual(warnings);
});

test("stopped while the server is away, it fails only if its lines cannot be read again", async () => {
  const away = { sender: { send: () => Promise.resolve(null) } };
  expect((await followSteps(() => undefined, away)).saves).toEqual([{ place: 0, covered: [] }]);
  await expect(followSteps(() => undefined, { ...away, stateFile: undefined })).rejects.toThrow(
    "cannot be read again",
  );
});
