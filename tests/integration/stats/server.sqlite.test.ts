import { expect, test } from "vitest";
import { signInOverHttp } from "../../support/http";
import { PASSWORD } from "../../support/installation";
import { eventually } from "../../support/processes";
import { installationForTest } from "../../support/scenario";

test("two instances add up, one that stops saves its last counts, and a viewer's page holds no address", async () => {
  const home = await installationForTest();
  const [key, admin] = [await home.createKey("client", "default"), await home.createKey("admin")];
  await home.createUser("viewer@example.com", "viewer");
  await home.createUser("admin@example.com", "admin");
  await home.cli("block", "198.51.100.66");
  const [one, two] = await Promise.all([home.start(), home.start()]);
  const gate = (server, ip: string, headers = {}) =>
    server.request("/api/v1/gate", {
      key,
      headers: {
        "x-forwarded-for": ip,
        "x-forwarded-method": "GET",
        "x-forwarded-uri": "/<b>made-up",
        ...headers,
      },
    });
  for (const server of [one, two]) {
    for (let n = 0; n < 3; n++) await gate(server, "203.0.113.77", { "x-doorward-watch": "default" });
    await gate(server, "198.51.100.66");
    // As nginx asks again after an internal redirect.
    await gate(server, "203.0.113.77", { "x-forwarded-uri": "" });
  }
  await two.stop();
  await eventually(async () =>
    expect((await one.request("/api/v1/stats", { key: admin })).json.totals).toEqual({
      requests: 8,
      refusals: 2,
      attempts: 6,
      reports: 1,
    }),
  );

  const pageOf = async (email: string) => {
    const { cookie } = await signInOverHttp(one.url, email, PASSWORD);
    return (await one.request("/overview", { headers: { cookie: cookie! } })).text;
  };
  const full = await pageOf("admin@example.com");
  expect(full).toContain("/addresses/203.0.113.77");
  expect(full).toContain("last saw ");
  expect(full).toContain("/&lt;b&gt;made-up");
  const masked = await pageOf("viewer@example.com");
  expect(masked).toContain("Someone in");
  expect(masked).not.toMatch(/203\.0\.113\.77|198\.51\.100\.66|made-up|last saw/);
});
