import { afterAll, beforeAll, expect, test } from "vitest";
import { createClient } from "doorward/client";
import { createInstallation, type Installation, type Instance } from "../../support/installation";
import { eventually } from "../../support/processes";
import { apiOf } from "../../support/scenario";

let home: Installation;
let server: Instance;
let key: string;

beforeAll(async () => {
  home = await createInstallation();
  key = await home.createKey("admin");
  server = await home.start();
});
afterAll(() => home.remove());

const gate = (ip: string, headers: object) =>
  server.request("/api/v1/gate", { key, headers: { "x-forwarded-for": ip, ...headers } });

async function evidenceOf(ip: string) {
  const [{ id }] = (await apiOf(server, key).list(`q=${ip}`)).json.data;
  return (await server.request(`/api/v1/spam-reports/${id}`, { key })).json.evidence;
}

test("the gate counts the requests that a watch matches, and warns of a proxy that names none", async () => {
  const flags = "--limit 1 --window 1m --on gate --path /café --path /b --except-path *.png".split(" ");
  expect(await home.cli("watch", "set", "cafe", ...flags)).toContain(
    "It counts gate events; path /café or /b;",
  );
  const raw = { "x-forwarded-uri": Buffer.from("/café?t=secret").toString("latin1") };
  await eventually(async () => expect((await gate("203.0.113.1", raw)).status).toBe(403));
  expect(await evidenceOf("203.0.113.1")).toMatchObject(Array(2).fill({ kind: "gate", path: "/café" }));

  const named = { "x-forwarded-uri": "/b", "x-doorward-watch": "cafe" };
  expect([(await gate("203.0.113.2", named)).status, (await gate("203.0.113.2", named)).status]).toEqual([
    204, 403,
  ]);

  const warning = 'doorward_problem{part="gate events default"} 1';
  expect(await apiOf(server, key).metrics()).not.toContain(warning);
  await gate("203.0.113.3", {});
  expect(await apiOf(server, key).metrics()).toContain(warning);
});

test("the client sends events, of up to 1 MB at a time", async () => {
  await home.cli("watch", "set", "app", "--limit", "999", "--window", "1m", "--on", "sign-in-failed");
  const errors: Error[] = [];
  const client = createClient({
    url: server.url,
    key,
    onFailure: "open",
    timeoutMs: 30_000,
    onError: (error) => errors.push(error),
  });
  const event = { kind: "sign-in-failed", ip: "203.0.113.4", at: new Date(), line: "x".repeat(800) };
  await eventually(async () => expect((await client.sendEvents([event])).counted).toBe(1));
  expect(
    await client.sendEvents([...Array(999).fill(event), { ...event, ip: undefined }], { batch: "a" }),
  ).toEqual({
    accepted: 999,
    counted: 999,
    filed: 1,
    rejected: [{ index: 999, reason: "ip: is required" }],
    degraded: false,
  });
  expect(errors).toMatchObject([{ message: "Doorward rejected event 999: ip: is required" }]);
  await expect(client.sendEvents([{ ...event, line: "x".repeat(2 ** 20) }])).rejects.toMatchObject({
    status: 413,
  });
});

test("the command line lists the presets, and names a missing flag", async () => {
  expect(await home.cli("watch", "presets")).toMatch(
    /^ssh-guessing\n.*\n.*\n {2}More than 5 in 10m blocks for 1h/,
  );
  expect(await home.run(["watch", "set", "w", "--window", "1m"])).toMatchObject({
    code: 1,
    stderr: "error: --limit: is required, unless a preset gives it\n",
  });
});
