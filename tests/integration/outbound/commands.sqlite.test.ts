import { Webhook } from "standardwebhooks";
import { expect, test } from "vitest";
import { eventually } from "../../support/processes";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver";
import { installationForTest } from "../../support/scenario";

test("a running server follows a list and calls a webhook that the command line added", async () => {
  const lists = await startReceiver((response) => response.end("198.51.100.1\n"));
  const hooks = await startReceiver();
  const { cli, run, start, createKey } = await installationForTest({ env: ALLOW_LOOPBACK });
  const refused = await run(["list", "add", "drop", lists.url], { env: { DOORWARD_OUTBOUND_ALLOW: "" } });
  expect([refused.code, refused.stderr, lists.requests]).toEqual([
    1,
    expect.stringContaining("loopback"),
    [],
  ]);
  expect(await cli("list", "add", "drop", lists.url, "--every", "1s")).toContain(
    "drop: 1 entry: 1 added, 0 lifted.",
  );
  const [server, key] = await Promise.all([start(), createKey("admin")]);
  const added = await run(["webhook", "add", "-"], { input: `${hooks.url}/hidden-token\n` });
  const isBlocked = async (ip: string) =>
    JSON.parse((await server.request(`/api/v1/check?ip=${ip}`, { key })).text).blocked;

  lists.answer = (response) => response.end("198.51.100.2\n");
  await eventually(async () =>
    expect([await isBlocked("198.51.100.1"), await isBlocked("198.51.100.2")]).toEqual([false, true]),
  );
  for (let count = 0; count < 11; count++)
    await server.request("/api/v1/attempts", { key, method: "POST", json: { ip: "203.0.113.7" } });
  await eventually(() => expect(hooks.requests).toHaveLength(1));
  const [{ body, headers }] = hooks.requests as [(typeof hooks.requests)[0]];
  expect(new Webhook(/whsec_\S+/.exec(added.stdout)![0]).verify(body, headers as never)).toMatchObject({
    type: "report.filed",
    data: { ip: "203.0.113.7" },
  });

  lists.answer = hooks.answer = (response) => response.writeHead(503).end();
  for (const args of [
    ["list", "sync"],
    ["webhook", "test", "1"],
  ])
    expect(await run(args)).toMatchObject({ code: 1, stderr: expect.stringContaining("answered 503") });
  await eventually(() => expect(server.output()).toMatch(/list drop of the site default was not updated/));
  await eventually(() => expect(server.output()).toMatch(/delivery to webhook 1/));
  expect(server.output()).not.toContain("hidden-token");
  await Promise.all([cli("list", "remove", "drop"), cli("webhook", "remove", "1")]);
  await eventually(async () => expect(await isBlocked("198.51.100.2")).toBe(false));
});
