import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test } from "vitest";
import { replayUpload } from "@/lib/logs/replay/replay-upload";
import { sortInTurns } from "@/lib/logs/replay/sort-in-turns";
import { actingAs, openDoorward, operator, reports } from "../../support/in-process";
import { createInstallation } from "../../support/installation";

const line = (ip: string) => `${ip} - - [31/Jan/2030:12:00:00 +0000] "GET / HTTP/1.1" 200 5\n`;
const LOG = `${line("203.0.113.7").repeat(6)}not a request\n${line("198.51.100.1")}`;
const FIGURES = { lines: 8, addresses: 2, reported: 1, crossings: 2, unreadable: 1 };
const RULE = { limit: 2, window: 60_000 };

const upload = (body: BodyInit, headers = {}, auth = operator) =>
  replayUpload(auth, RULE, new Response(body, { headers }));

test("the command prints figures or a table, names what is wrong, and writes nothing", async () => {
  const installation = await createInstallation();
  onTestFinished(() => installation.remove());
  writeFileSync(join(installation.folder, "access.log.gz"), gzipSync(LOG));
  const replay = (path: string, ...flags: string[]) =>
    installation.run(["replay", path, "--limit", "2", "--window", "60s", ...flags], { input: LOG });

  expect(await replay("access.log.gz", "--json")).toMatchObject({
    code: 0,
    stdout: `${JSON.stringify(FIGURES)}\n`,
    stderr: expect.stringContaining("Line 7 is unreadable"),
  });
  expect((await replay("-")).stdout).toMatch(/^203\.0\.113\.7 +6 +2 +2030-01-31T12:00:00/m);
  expect(await replay("missing.log")).toEqual({
    code: 1,
    stdout: "",
    stderr: "error: LOG: missing.log does not exist\n",
  });
  expect(await replay("-", "--window", "60")).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("--window"),
  });
  expect(readdirSync(installation.folder)).toEqual(["access.log.gz"]);
});

test("an upload is replayed for whoever manages watches, and files no report", async () => {
  await openDoorward();
  expect(await upload(LOG)).toMatchObject({
    ...FIGURES,
    unreadableSamples: [{ line: 7, text: "not a request" }],
  });
  expect(await reports()).toEqual([]);
  await expect(upload(LOG, {}, actingAs("moderator"))).rejects.toMatchObject({ name: "NotAuthorizedError" });
  await expect(upload("")).rejects.toThrow("The log is empty");
});

test("an upload past 200 MB is refused, whether or not it says so", async () => {
  await openDoorward();
  await expect(upload(LOG, { "content-length": String(201 * 2 ** 20) })).rejects.toMatchObject({
    status: 413,
  });
  const megabyte = Buffer.alloc(2 ** 20, "x");
  const endless = new ReadableStream({ pull: (stream) => stream.enqueue(megabyte) });
  await expect(upload(endless)).rejects.toMatchObject({ status: 413 });
});

test("a long list of times is sorted in many turns of the event loop", async () => {
  const times = Float64Array.from({ length: 200_001 }, (_, at) => (at * 7919) % 100_003);
  const expected = times.toSorted();
  let turns = 0;
  let next = setImmediate(function count() {
    turns++;
    next = setImmediate(count);
  });
  const sorted = await sortInTurns(times);
  clearImmediate(next);
  expect(sorted.findIndex((time, at) => time !== expected[at])).toBe(-1);
  expect(turns).toBeGreaterThan(10);
});
