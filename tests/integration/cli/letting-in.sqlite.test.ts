import { afterAll, beforeAll, expect, test } from "vitest";
import { createInstallation, type Installation, type Instance } from "../../support/installation";
import { eventually } from "../../support/processes";

let installation: Installation;
let server: Instance;
let key: string;

beforeAll(async () => {
  installation = await createInstallation({ env: { DOORWARD_ATTEMPT_STORE: "memory" } });
  key = await installation.createKey("admin");
  server = await installation.start();
});
afterAll(() => installation.remove());

const api = async (path: string, json?: object) =>
  (await server.request(`/api/v1/${path}`, { key, json })).json;
const blocked = async (ip: string) => (await api(`check?ip=${ip}`)).blocked;
const run = (...args: string[]) => installation.cli(...args);

test("why and let-in say what the API does, and the gate follows", async () => {
  await api("spam-reports", { ip: "198.51.100.0/24", reason: "Form spam\u001b[2J" });
  await api("attempts", { ip: "198.51.100.7" });
  const { sites } = await api("addresses/198.51.100.7");
  expect(sites).toMatchObject([
    { site: "default", blocked: true, attempts: [{ watch: "default", count: 1 }] },
  ]);
  // The counts are in the server's memory, which a command cannot read.
  expect(JSON.parse(await run("why", "198.51.100.7", "--json")).sites).toEqual([
    { ...sites[0], attempts: [{ ...sites[0].attempts[0], count: null }] },
  ]);
  const text = await run("why", "198.51.100.7");
  expect([text.includes("because it lies in 198.51.100.0/24"), text.includes("\u001b")]).toEqual([
    true,
    false,
  ]);
  await expect(run("unblock", "198.51.100.7")).rejects.toThrow("doorward let-in 198.51.100.7");

  expect(await run("let-in", "198.51.100.7")).toContain(
    "Let 198.51.100.7 in on default: gave a pass for 1 wider report.",
  );
  await eventually(async () => expect(await blocked("198.51.100.7")).toBe(false));
  expect((await api("addresses/198.51.100.9/let-in", {})).sites).toMatchObject([{ blocked: false }]);
  expect([await blocked("198.51.100.9"), await blocked("198.51.100.8")]).toEqual([false, true]);
  expect(await api("addresses/198.51.100.0%2F24")).toMatchObject({ sites: [{ passes: [{}, {}] }] });
  await expect(run("let-in", "198.51.100.0/24")).rejects.toThrow(
    "ADDRESS: 198.51.100.0/24 holds more than one",
  );
});

test("appeals are listed and answered on the command line", async () => {
  await api("spam-reports", { ip: "127.0.1.0/24" });
  for (const from of ["127.0.1.1", "127.0.1.2"])
    await server.request("/appeal", { method: "POST", body: "message=Not+me", from });
  const open = await api("appeals");
  expect(open.data).toMatchObject([
    { ip: "127.0.1.1", site: "default", message: "Not me" },
    { ip: "127.0.1.2" },
  ]);
  expect(JSON.parse(await run("appeal", "list", "--json"))).toEqual(open);

  expect(await run("appeal", "accept", open.data[0].id)).toContain("127.0.1.1 is let in on default");
  expect(JSON.parse(await run("appeal", "decline", open.data[1].id, "--json"))).toMatchObject({
    status: "declined",
  });
  expect(await run("appeal", "list", "--status", "all")).toMatch(
    /127.0.1.2 .* declined[^]*127.0.1.1 .* accepted/,
  );
  await eventually(async () =>
    expect([await blocked("127.0.1.1"), await blocked("127.0.1.2")]).toEqual([false, true]),
  );
});
