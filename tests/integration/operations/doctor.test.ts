import { expect, onTestFinished, test } from "vitest";
import { startOidcProvider } from "../../support/oidc-provider";
import { eventually } from "../../support/processes";
import { installationForTest, relayTo } from "../../support/scenario";
import { startSmtp } from "../../support/smtp";

const statusesOf = (stdout: string) =>
  Object.fromEntries(
    stdout
      .trim()
      .split("\n")
      .map((line) => line.split(/ +/).slice(0, 2).reverse()),
  );

async function services() {
  const [smtp, provider] = await Promise.all([startSmtp(), startOidcProvider({ accounts: {} })]);
  const stop = async () => void (await Promise.all([smtp.stop(), provider.stop()]));
  onTestFinished(stop);
  const env = {
    DOORWARD_SMTP_URL: smtp.url,
    DOORWARD_ADMIN_EMAILS: "admin@example.com",
    DOORWARD_OIDC_DISCOVERY_URL: provider.discoveryUrl,
    DOORWARD_OIDC_ROLE_MAP: "staff=admin",
  };
  return { env, stop };
}

test("doctor passes what works, and names each part that does not without showing a password", async () => {
  const { env, stop } = await services();
  const { run } = await installationForTest({ env });
  const misspelt = await run(["doctor"], { env: { DOORWARD_OIDC_ROLE_MAP: "staff=admn" } });
  expect(misspelt.stdout).toMatch(/^warn +oidc .* do not exist.*admn/m);
  const well = await run(["doctor"]);
  expect(well.code).toBe(0);
  expect(statusesOf(well.stdout)).toEqual({
    settings: "ok",
    config: "skip",
    database: "ok",
    redis: "skip",
    attempts: "ok",
    mail: "ok",
    oidc: "ok",
    proxies: "ok",
  });

  await stop();
  const stopped = `doorward:hunter2@${new URL(env.DOORWARD_SMTP_URL).host}`;
  const ill = await run(["doctor"], {
    env: {
      DOORWARD_DATABASE_URL: `postgres://${stopped}/doorward`,
      DOORWARD_REDIS_URL: `redis://${stopped}`,
      DOORWARD_SMTP_URL: `smtp://${stopped}`,
      DOORWARD_TRUSTED_PROXIES: "0.0.0.0/0",
      DOORWARD_SMPT_URL: "misspelt",
    },
  });
  expect(ill.code).toBe(1);
  expect(statusesOf(ill.stdout)).toMatchObject({
    settings: "warn",
    database: "fail",
    redis: "fail",
    mail: "fail",
    oidc: "fail",
    proxies: "fail",
  });
  expect(ill.stdout.match(/ECONNREFUSED/g)).toHaveLength(4);
  expect(ill.stdout + ill.stderr).not.toContain("hunter2");
});

test("doctor names a bad setting", async () => {
  const { run } = await installationForTest({ env: { DOORWARD_ON_FAILURE: "ajar" } });
  expect(await run(["doctor"])).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/^fail .*DOORWARD_ON_FAILURE/),
  });
});

test.runIf(process.env.TEST_REDIS_URL)(
  "doctor passes a Redis that answers and fails one that hangs",
  async () => {
    const relay = await relayTo(process.env.TEST_REDIS_URL!);
    const { run } = await installationForTest({
      env: { DOORWARD_REDIS_URL: relay.url, DOORWARD_ATTEMPT_STORE: "redis" },
    });
    expect(statusesOf((await run(["doctor"])).stdout)).toMatchObject({ redis: "ok", attempts: "ok" });
    relay.hang();
    const { code, stdout } = await run(["doctor"], { env: { DOORWARD_DEADLINE: "1s" } });
    expect([code, statusesOf(stdout).redis]).toEqual([1, "fail"]);
  },
);

test("doctor shows a running server's warning with its advice, until that server stops", async () => {
  const { run, start } = await installationForTest();
  const { request, stop } = await start();
  for (let n = 0; n < 5; n++) await request("/login", { headers: { "x-forwarded-for": "203.0.113.7" } });
  await eventually(async () =>
    expect((await run(["doctor"])).stdout).toMatch(/warn +proxies +127.0.0.1 keeps sending.*TRUSTED_PROXIES/),
  );
  await stop();
  expect(statusesOf((await run(["doctor"])).stdout).proxies).toBe("ok");
});
