import { createHash } from "node:crypto";
import { gzipSync } from "node:zlib";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseInput } from "@/lib/config/fields";
import { db, transaction } from "@/lib/db";
import { settleBatches } from "@/lib/lists/imports/batches";
import { listImports } from "@/lib/lists/imports/list-imports";
import { undoImport } from "@/lib/lists/imports/undo-import";
import { addList, addListInput } from "@/lib/lists/subscriptions/add-list";
import { listsOf, listWarnings } from "@/lib/lists/subscriptions/find-lists";
import { syncDueLists } from "@/lib/lists/subscriptions/jobs";
import { removeList } from "@/lib/lists/subscriptions/remove-list";
import { syncList } from "@/lib/lists/subscriptions/sync-list";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { pruneReports } from "@/lib/spam/reports/retention";
import { block, isBlocked, openDoorward, operator, reports } from "../../support/in-process";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver";
import { batchStatuses, exportText, importText, listOf, nthAddress } from "./importing";

const ip = (host: number) => `198.51.100.${host}`;
const hosts = (...numbers: number[]) => numbers.map(ip).join("\n");
const blocked = async () =>
  (await Promise.all([1, 2, 3, 4, 5].map(async (n) => ((await isBlocked(ip(n))) ? [n] : [])))).flat();
const sync = (more = {}) => syncList(operator, { name: "drop", ...more });
const runJob = () => syncDueLists(new AbortController().signal);
const pass = (hours: number) => vi.setSystemTime(Date.now() + hours * 3_600_000);

async function subscribe(name: string, text: string | Buffer, more = {}) {
  const server = await startReceiver();
  const publish = (body: string | Buffer) => {
    const etag = `"${createHash("sha1").update(body).digest("hex")}"`;
    server.answer = (response, { headers }) =>
      headers["if-none-match"] === etag
        ? response.writeHead(304).end()
        : response.writeHead(200, { etag }).end(body);
  };
  publish(text);
  await addList(
    operator,
    parseInput(addListInput, { name, url: `${server.url}/token/list.txt?key=token`, ...more }),
  );
  return { server, publish };
}

/** The clock stands still until a test moves it. */
async function setUp(text: string | Buffer, more = {}, env = {}) {
  await openDoorward({ env: { ...ALLOW_LOOPBACK, ...env } });
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  expect(await listsOf(operator, {})).toEqual([]);
  return subscribe("drop", text, more);
}

test("a list is fetched on its schedule, by one of two instances", async () => {
  const { server, publish } = await setUp(hosts(1), { every: "2h" });
  await Promise.all([runJob(), runJob()]);
  publish(hosts(1, 2));
  pass(1.9);
  await runJob();
  expect([server.requests.length, await blocked()]).toEqual([1, [1]]);
  pass(0.2);
  await Promise.all([runJob(), runJob()]);
  expect([server.requests.length, await blocked()]).toEqual([2, [1, 2]]);
  expect(JSON.stringify([await listsOf(operator, {}), await db().auditEvent.findMany()])).not.toContain(
    "token",
  );
});

test("a list that a dead process held is taken over", async () => {
  await setUp(hosts(1));
  const data = { heldBy: "dead", heldUntil: new Date(Date.now() + 30_000) };
  await transaction((tx) => tx.subscription.updateMany({ data }));
  await runJob();
  expect(await blocked()).toEqual([]);
  pass(0.01);
  await runJob();
  expect(await blocked()).toEqual([1]);
});

test("requests are conditional, by ETag or by date", async () => {
  const { server } = await setUp(hosts(1));
  await sync();
  expect(await sync()).toMatchObject({ entries: 1, changes: null });
  const date = "Mon, 05 Jan 2026 10:00:00 GMT";
  server.answer = (response, { headers }) =>
    response
      .writeHead(headers["if-modified-since"] === date ? 304 : 200, { "last-modified": date })
      .end(hosts(2));
  await sync();
  expect([(await sync()).changes, await blocked()]).toEqual([null, [2]]);
});

test("it is read by the import's readers, and says what it skipped", async () => {
  await setUp(gzipSync(`deny ${ip(1)};\ndeny 10.0.0.0/8;\ndeny ${ip(2)};\ndeny ${ip(2)};\n`));
  expect(await sync()).toMatchObject({
    entries: 2,
    skipped: 1,
    firstSkip: expect.stringMatching(/^Line 2.*private/),
  });
  await subscribe("table", `${ip(4)},31\n`, { columns: "address,prefix" });
  await sync({ name: "table" });
  expect(await blocked()).toEqual([1, 2, 4, 5]);
});

test("dropped entries are lifted, and the others keep their reports", async () => {
  const { publish } = await setUp(hosts(1, 2, 3));
  await sync();
  const [kept] = await reports({ q: ip(3) });
  publish(hosts(3, 4));
  expect((await sync()).changes).toEqual({ added: 1, lifted: 2, cleared: 0 });
  expect([await blocked(), await reports({ q: ip(3) })]).toEqual([[3, 4], [kept]]);
  expect(kept).toMatchObject({ watch: "list-drop", reason: "On the list drop" });
  expect([await batchStatuses(), (await listImports(operator, { siteId: "default" })).data]).toEqual([
    ["done"],
    [],
  ]);
  await expect(undoImport(operator, { id: 1 })).rejects.toThrow("no such import");
});

test("thousands of entries come and go", async () => {
  const { publish } = await setUp(listOf(2500));
  await sync();
  publish(listOf(2500, 1200));
  expect((await sync()).changes).toEqual({ added: 1200, lifted: 1200, cleared: 0 });
  const sample = () => Promise.all([0, 1199, 1200, 3699].map((n) => isBlocked(nthAddress(n))));
  expect(await sample()).toEqual([false, false, true, true]);
  await removeList(operator, { name: "drop" });
  expect(await sample()).toEqual([false, false, false, false]);
  await settleBatches();
  expect(await db().spamReport.count()).toBe(0);
});

test("a cleared entry stays cleared: past retention, and when it leaves the list and comes back", async () => {
  const { publish } = await setUp(hosts(1, 2), {}, { DOORWARD_REPORT_RETENTION: "1h" });
  await sync();
  await clearReport(operator, (await reports({ q: ip(1) }))[0]!);
  publish(hosts(2, 3));
  await sync();
  pass(2);
  await pruneReports();
  publish(hosts(1, 2, 3));
  expect([(await sync()).changes, await blocked()]).toEqual([{ added: 0, lifted: 0, cleared: 1 }, [2, 3]]);
});

test("a dropped entry with a note stays as history, and is blocked again when it comes back", async () => {
  const { publish } = await setUp(hosts(1, 2));
  await sync();
  const reportId = Number((await reports({ q: ip(1) }))[0]!.id);
  await transaction((tx) => tx.note.create({ data: { reportId, author: "test", text: "Seen" } }));
  publish(hosts(2));
  await sync();
  expect([await blocked(), await db().note.count()]).toEqual([[2], 1]);
  publish(hosts(1, 2));
  await sync();
  expect(await blocked()).toEqual([1, 2]);
});

test("a list lifts only its own blocks", async () => {
  await setUp(hosts(1, 2, 3, 4, 5));
  await importText(ip(1));
  await sync();
  await importText(ip(2));
  await block(ip(3));
  await subscribe("other", hosts(4));
  await sync({ name: "other" });
  await removeList(operator, { name: "drop" });
  expect(await blocked()).toEqual([1, 2, 3, 4]);
});

test("an entry's end follows the list, and a length is renewed by each fetch", async () => {
  await setUp(`ip,duration\n${ip(1)},4h\n`);
  await sync();
  pass(3);
  await sync();
  pass(3);
  expect(await blocked()).toEqual([1]);
  pass(2);
  expect(await blocked()).toEqual([]);
});

test("a failed fetch changes nothing, and warns until one goes well", async () => {
  const { server, publish } = await setUp(hosts(1, 2, 3, 4, 5), { format: "plain" });
  await sync();
  const heading = (await exportText("plain")).split("\n")[0];
  const failures: [RegExp, (response) => unknown][] = [
    [/answered 500/, (response) => response.writeHead(500).end(hosts(1, 2, 3))],
    [/answered 206/, (response) => response.writeHead(206).end(hosts(1, 2, 3))],
    [
      /broke/,
      (response) => response.socket.end(`HTTP/1.1 200 OK\r\ncontent-length: 999\r\n\r\n${hosts(1, 2, 3)}`),
    ],
    [/HTML/, (response) => response.end(`Warning\n<html><pre>\n${hosts(1, 2, 3)}\n</pre></html>`)],
    [/empty/, (response) => response.end()],
    [/no entries/, (response) => response.end("# Nothing today\n")],
    [/from 5 entries to 2/, (response) => response.end(hosts(1, 2, 2, 2))],
    [
      /larger than 200 MB/,
      (response) =>
        response.writeHead(200, { "content-length": 2 ** 30 }).write(`${heading}\n${listOf(9000)}`),
    ],
  ];
  for (const [cause, answer] of failures) {
    server.answer = answer;
    await expect(sync()).rejects.toThrow(cause);
    expect(await blocked()).toEqual([1, 2, 3, 4, 5]);
    expect(await listWarnings()).toMatchObject([{ message: expect.stringMatching(cause) }]);
  }
  publish(hosts(1, 2, 3));
  pass(1.1);
  await runJob();
  expect([await blocked(), await listWarnings()]).toEqual([[1, 2, 3], []]);
});

test("half of a list may go, and more with force", async () => {
  const { publish } = await setUp(listOf(8));
  await sync();
  publish(hosts(1, 2, 3, 4));
  await sync();
  publish(hosts(1));
  await expect(sync()).rejects.toThrow("--force");
  await sync({ force: true });
  expect(await blocked()).toEqual([1]);
});

test("an export of Doorward's gives its blocks, but no history, watch or private address", async () => {
  const { publish } = await setUp("");
  const made = [await block(ip(1)), await block("10.0.0.1")];
  await clearReport(operator, await block(ip(2)));
  publish((await exportText("json", { status: "all" })).replaceAll('"watch":"manual"', '"watch":"sign-in"'));
  for (const report of made) await clearReport(operator, report);
  expect(await sync()).toMatchObject({ entries: 1, skipped: 2 });
  expect(await reports()).toMatchObject([{ ip: ip(1), watch: "list-drop" }]);
});

test("a list that is removed during its fetch leaves nothing", async () => {
  const { server } = await setUp("");
  server.answer = (response) => removeList(operator, { name: "drop" }).then(() => response.end(hosts(1)));
  await expect(sync()).rejects.toThrow("removed");
  expect(await db().spamReport.count()).toBe(0);
});

test("a name in use, or what is no web URL, is refused at once", async () => {
  await setUp("");
  await expect(subscribe("drop", "")).rejects.toThrow("already has a list drop");
  await expect(subscribe("a", "", { url: "data:,1" })).rejects.toThrow("url: must be a URL");
});
