import { expect, test } from "vitest";
import { apiOf, installationForTest } from "../../support/scenario";

test("metrics count what was answered, for a key that may read them everywhere", async () => {
  const { createKey, start } = await installationForTest();
  const [key, client, onOneSite] = [
    await createKey("admin"),
    await createKey("client"),
    await createKey("admin", "default"),
  ];
  const server = await start();
  const statusFor = async (key?: string) => (await server.request("/metrics", key ? { key } : {})).status;
  expect(await Promise.all([undefined, "dw_unknown", client, onOneSite].map(statusFor))).toEqual([
    401, 401, 403, 403,
  ]);

  const api = apiOf(server, key);
  for (let n = 0; n < 22; n++) await api.cast("203.0.113.7");
  for (const ip of ["203.0.113.7", "203.0.113.8", "203.0.113.9"]) await api.gate(ip);
  await server.request("/api/v1/check?ip=203.0.113.7", { key });

  await api.metrics();
  const { headers, text } = await server.request("/metrics", { key });
  expect(headers["content-type"]).toContain("text/plain; version=0.0.4");
  expect(text.split("\n")).toEqual(
    expect.arrayContaining([
      'doorward_gate_requests_total{result="passed"} 2',
      'doorward_gate_requests_total{result="refused"} 1',
      'doorward_checks_total{result="blocked"} 1',
      'doorward_attempts_total{result="counted"} 22',
      'doorward_crossings_total{result="filed"} 1',
      'doorward_crossings_total{result="repeated"} 1',
      "doorward_blocked_ranges 1",
      'doorward_problem{part="database"} 0',
      expect.stringMatching(/^process_resident_memory_bytes \d+/),
    ]),
  );
  expect(text).not.toContain("203.0.113");
});
