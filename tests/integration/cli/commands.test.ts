import { statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createInstallation, type Installation, PASSWORD } from "../../support/installation";
import { eventually } from "../../support/processes";

let installation: Installation;
beforeAll(async () => void (installation = await createInstallation()));
afterAll(() => installation.remove());

test("commands that start together on an empty database all work", async () => {
  const keys = await Promise.all([1, 2, 3].map(() => installation.createKey("client")));
  for (const key of keys) expect(key).toMatch(/^dw_[\w-]{43}$/);
  if (process.env.TEST_DATABASE === "sqlite")
    expect(statSync(join(installation.folder, "data/doorward.db")).mode & 0o777).toBe(0o600);
});

test("a running server obeys the commands, also when it counts in memory", async () => {
  const server = await installation.start({ env: { DOORWARD_ATTEMPT_STORE: "memory" } });
  await installation.cli("site", "create", "shop");
  await installation.cli(
    "watch",
    "set",
    "login",
    "--limit",
    "2",
    "--window",
    "1h",
    "--ban",
    "15m",
    "--site",
    "shop",
  );
  const key = await installation.createKey("client", "shop");
  const cast = async () =>
    (await server.request("/api/v1/attempts", { key, json: { ip: "192.0.2.1", watch: "login" } })).json;
  const becomes = (blocked: boolean) =>
    eventually(async () =>
      expect((await server.request("/api/v1/check?ip=192.0.2.1", { key })).json).toEqual({ blocked }),
    );

  expect([await cast(), await cast(), await cast(), await cast()].map(({ filed }) => filed)).toEqual([
    false,
    false,
    true,
    false,
  ]);
  expect(await installation.cli("unblock", "192.0.2.1", "--site", "shop")).toBe(
    "Cleared 1 report on 192.0.2.1.",
  );
  await becomes(false);
  await eventually(async () => expect((await server.request("/api/health")).status).toBe(200));
  expect(await cast()).toMatchObject({ remaining: 1 });
  await installation.cli("block", "192.0.2.0/24", "--for", "4h", "--site", "shop");
  await becomes(true);
  await installation.cli("allow", "192.0.2.1", "--site", "shop");
  await becomes(false);

  const busy = await installation.run(["start", "--port", new URL(server.url).port]);
  expect(busy).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: --port: \d+ is already in use on 127.0.0.1\n$/),
  });
  expect(await server.stop()).toBe(0);
});

test.each([
  ["block 1.2.3", 'ADDRESS: "1.2.3" is not an IP address'],
  ["block 192.0.2.1 --for soon", '--for: "soon" is not a duration'],
  ["block 192.0.2.1 --site nope", 'there is no site "nope"'],
  ["watch set a --limit 1.5 --window 1m", "--limit: must be a whole number"],
  ["watch set a --limit 1 --window 1m --by name", "--by: must be address or abuser"],
  ["watch set a --limit 1", "--window"],
  ["watch set a --limit 1 --window 1m --max-ban 1h", "--max-ban: "],
  ["site create Shop!", "SLUG: must be"],
  ["site create default", "already exists"],
  ["key create a --role boss", 'there is no role "boss"'],
  ["user create nobody --role admin --password-stdin", "EMAIL: must be an email address"],
  ["start --port 70000", "--port: must be a whole number"],
  ["start --prot 1", "unknown option '--prot'"],
])("doorward %s fails and names the cause", async (line, cause) => {
  const result = await installation.run(line.split(" "), { input: PASSWORD });
  expect(result).toEqual({ code: 1, stdout: "", stderr: expect.stringContaining(cause) });
});

test("a data folder that cannot be written gets one line", async () => {
  writeFileSync(join(installation.folder, "a-file"), "");
  const env = { DOORWARD_DATA_DIR: "a-file/data", DOORWARD_DATABASE_URL: "" };
  expect(await installation.run(["start"], { env })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^error: Cannot write to the data folder .*a-file\/data .*\n$/),
  });
});

test.each([
  ["export default { authorise: () => false };", 'doorward.config.mjs: Unrecognized key: "authorise"'],
  ["export default { authorize: true };", "doorward.config.mjs: authorize: must be a function"],
  ["export const authorize = () => false;", "must export an object"],
  ["export default {", "doorward.config.mjs: Unexpected end of input"],
])("the configuration %s stops the start", async (config, cause) => {
  const other = await createInstallation({ config });
  onTestFinished(() => other.remove());
  expect(await other.run(["start"])).toMatchObject({ code: 1, stderr: expect.stringContaining(cause) });
});
