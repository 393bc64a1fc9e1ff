import { expect, onTestFinished, test } from "vitest";
import { createInstallation, type Instance } from "../../support/installation";
import { eventually } from "../../support/processes";
import { startSmtp } from "../../support/smtp";

test("mail that is owed survives a restart, and a restart with 100 reports sends nothing again", async () => {
  const smtp = await startSmtp({ onAuth: (_login, _session, done) => done(null, { user: "doorward" }) });
  onTestFinished(smtp.stop);
  const installation = await createInstallation({
    env: {
      DOORWARD_SMTP_URL: smtp.url.replace("//", "//doorward:made-up-password@"),
      DOORWARD_ADMIN_EMAILS: "admin@example.com",
    },
  });
  onTestFinished(() => installation.remove());
  const key = await installation.createKey("admin");
  await installation.cli("watch", "set", "default", "--limit", "1", "--window", "1h");
  async function file(server: Instance, ip: string) {
    await server.request("/api/v1/attempts", { key, json: { ip } });
    expect((await server.request("/api/v1/attempts", { key, json: { ip } })).json.filed).toBe(true);
  }
  const mailed = () => smtp.messages.flatMap(({ text }) => text.match(/spam-reports\/\d+/g));

  await smtp.stop();
  const first = await installation.start();
  for (let host = 1; host <= 100; host++) await file(first, `203.0.113.${host}`);
  await eventually(() => expect(first.output()).toContain("ECONNREFUSED"));
  expect(await first.stop()).toBe(0);

  await smtp.start();
  const second = await installation.start();
  await eventually(() => expect(mailed()).toHaveLength(100), 90_000);
  expect(await second.stop()).toBe(0);

  // The outbox goes oldest first, so anything sent again would arrive before this report's mail, or with it.
  const third = await installation.start();
  await file(third, "198.51.100.1");
  await eventually(() => expect(smtp.messages.at(-1)!.text).toContain("198.51.100.1"), 90_000);
  expect([mailed().length, new Set(mailed()).size]).toEqual([101, 101]);
  expect(smtp.messages.length).toBeLessThan(12);
  expect(first.output() + second.output() + third.output()).not.toContain("made-up-password");
}, 240_000);
