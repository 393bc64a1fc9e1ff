import { spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, test } from "vitest";
import { signInOverHttp } from "../../support/http";
import { createInstallation, type Installation, type Instance, PASSWORD } from "../../support/installation";
import { eventually } from "../../support/processes";
import { listOf, nthAddress } from "./importing";

let installation: Installation;
let server: Instance;
let cookie: string;

beforeAll(async () => {
  installation = await createInstallation();
  await installation.createUser("moderator@example.com", "moderator");
  server = await installation.start();
  cookie = (await signInOverHttp(server.url, "moderator@example.com", PASSWORD)).cookie!;
});
afterAll(() => installation.remove());

const upload = (body: string | Buffer, headers = {}) =>
  fetch(`${server.url}/uploads/imports?fileName=list.txt`, {
    method: "POST",
    body: Buffer.from(body),
    headers: { cookie, origin: server.url, ...headers },
  });

test("a running server obeys doorward import, and doorward export stops quietly at a closed pipe", async () => {
  const key = await installation.createKey("client");
  writeFileSync(join(installation.folder, "list.txt"), `${listOf(5000)}127.0.0.1\n${nthAddress(0)}\n`);
  expect(await installation.cli("import", "list.txt", "--json")).toBe(
    '{"imported":5000,"duplicates":1,"skipped":[{"line":5001,"reason":"127.0.0.1 touches loopback address space."}]}',
  );
  await eventually(async () =>
    expect((await server.request(`/api/v1/check?ip=${nthAddress(4999)}`, { key })).json).toEqual({
      blocked: true,
    }),
  );

  const child = spawn(process.execPath, [resolve("bin/doorward.mjs"), "export", "--format", "json"], {
    cwd: installation.folder,
    env: { ...process.env, ...installation.settings },
  });
  child.stdout.once("data", () => child.stdout.destroy());
  expect(await Promise.all([text(child.stderr), once(child, "exit")])).toEqual(["", [0, null]]);
});

test("doorward import reads standard input, and names a file that is missing", async () => {
  const piped = await installation.run(["import", "-", "--dry-run"], { input: "192.0.2.1\nnonsense\n" });
  expect(piped.stdout).toBe(
    'Would import 1 (plain, utf-8). Duplicates: 0. Skipped: 1.\n  line 2: "nonsense" is not an address or range.\n' +
      "First entries:\n  line 1: 192.0.2.1\n    -> 192.0.2.1, until cleared\n",
  );
  expect(await installation.run(["import", "absent.txt"])).toEqual({
    code: 1,
    stdout: "",
    stderr: "error: FILE: there is no file absent.txt\n",
  });
});

test("doorward import takes the format and the columns by flag", async () => {
  const flags = ["--dry-run", "--format", "csv", "--columns", "address,prefix"];
  expect((await installation.run(["import", "-", ...flags], { input: "192.0.2.0 24\n" })).stdout).toContain(
    "Columns: 1=address, 2=prefix\nFirst entries:\n  line 1: 192.0.2.0 24\n    -> 192.0.2.0/24, until cleared\n",
  );
});

test("an upload is answered with progress and a summary, and the download holds its reports", async () => {
  const lines = (await (await upload("198.51.100.1 # scanner\n")).text()).trim().split("\n");
  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { progress: { step: "writing", done: 1, total: 1 } },
    { summary: { imported: 1, duplicates: 0, skipped: 0 } },
  ]);
  const download = await server.request("/downloads/reports?format=nginx&q=scanner", { headers: { cookie } });
  expect(download.text).toBe("# Blocked by Doorward\ndeny 198.51.100.1; # scanner\n");
  expect(download.headers["content-disposition"]).toMatch(
    /^attachment; filename="doorward-default-.*\.conf"$/,
  );
});

test("uploads and downloads refuse a stranger, another origin and an unusable file", async () => {
  expect((await upload("192.0.2.1", { cookie: "" })).status).toBe(401);
  expect((await upload("192.0.2.1", { origin: "https://example.com" })).status).toBe(403);
  expect((await server.request("/downloads/reports?format=csv")).status).toBe(401);
  expect((await server.request("/downloads/reports?format=xml", { headers: { cookie } })).status).toBe(400);
  const refused = await upload(Buffer.concat([Buffer.from("%PDF-1.7"), Buffer.alloc(8_000_000)]));
  expect([refused.status, (await refused.json()).message]).toEqual([
    400,
    "file: It is a PDF document, not a text file.",
  ]);
});
