import type { SMTPServerOptions } from "smtp-server";
import { expect, onTestFinished, test, vi } from "vitest";
import { db, transaction } from "@/lib/db";
import "@/lib/notify/jobs";
import { dismissRefusals } from "@/lib/notify/mail/refused-mail";
import { mailStatus } from "@/lib/notify/mail/mail-status";
import { sendTestMail } from "@/lib/notify/mail/send-test-mail";
import { verifyMailServer } from "@/lib/notify/mail/transport";
import { sendOutbox } from "@/lib/notify/send-outbox";
import { currentWarnings } from "@/lib/runtime/warnings";
import { castTimes, openDoorward, operator, watch } from "../../support/in-process";
import { startSmtp } from "../../support/smtp";

const ADMIN = "admin@example.com";
const answer = (responseCode: number, text: string) => Object.assign(new Error(text), { responseCode });
const warning = () => currentWarnings().find(({ part }) => part === "mail")?.message;

/** With one report's mail waiting. */
async function setUp(options: SMTPServerOptions, urlOf = (url: string) => url) {
  const smtp = await startSmtp(options);
  onTestFinished(smtp.stop);
  await openDoorward({ env: { DOORWARD_SMTP_URL: urlOf(smtp.url), DOORWARD_ADMIN_EMAILS: ADMIN } });
  await watch("default", { limit: 1, window: "60s" });
  await castTimes(2, "203.0.113.7");
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  return smtp;
}

async function sendThrice() {
  for (let round = 0; round < 3; round++) {
    vi.setSystemTime(Date.now() + 600_000);
    await sendOutbox(new AbortController().signal);
  }
}

test("a mail that gets a 5xx is not tried again, and is shown until it is dismissed", async () => {
  const onRcptTo = vi.fn((_to, _session, done) => done(answer(550, "No such mailbox")));
  await setUp({ onRcptTo });
  await sendThrice();
  expect(onRcptTo).toHaveBeenCalledOnce();
  expect(await mailStatus(operator)).toMatchObject({
    waiting: [],
    refused: { data: [{ recipient: ADMIN, reports: 1, error: expect.stringContaining("550 No such") }] },
  });
  expect(warning()).toContain("refused");
  await dismissRefusals(operator);
  await sendThrice();
  expect([warning(), (await mailStatus(operator)).refused.data]).toEqual([undefined, []]);
});

test("a mail that gets a 4xx is tried again", async () => {
  const onRcptTo = vi.fn((_to, _session, done) => done(answer(451, "Greylisted")));
  await setUp({ onRcptTo });
  await sendThrice();
  expect(onRcptTo).toHaveBeenCalledTimes(3);
});

test("a refused sign-in stops the sending and loses nothing, until a test mail gets through", async () => {
  const onAuth = vi.fn((_auth, _session, done) => done(answer(535, "Account locked")));
  const { messages } = await setUp({ onAuth }, (url) => url.replace("//", "//user:made-up@"));
  await sendThrice();
  expect(onAuth).toHaveBeenCalledOnce();
  expect((await mailStatus(operator)).halted).toContain("535 Account locked");
  onAuth.mockImplementation((_auth, _session, done) => done(null, { user: "user" }));
  await sendTestMail(operator, { to: ADMIN });
  await sendThrice();
  expect([messages.length, warning()]).toEqual([2, undefined]);
});

// 0.0.0.0 leads to the test's own server, and is no loopback address to Doorward.
test.each([
  ["0.0.0.0", "", false],
  ["0.0.0.0", "?opportunisticTLS=true", true],
  ["0.0.0.0", "?requireTLS=false", true],
  ["0.0.0.0", "?ignoreTLS=true", true],
  ["0.0.0.0", "?ignoreTLS=false", false],
  ["127.0.0.1", "", true],
])("without STARTTLS, the password for %s%s is sent: %s", async (host, query, sent) => {
  const onAuth = vi.fn((_auth, _session, done) => done(null, { user: "user" }));
  await setUp({ onAuth }, (url) => url.replace("127.0.0.1", `user:made-up@${host}`) + query);
  if (sent) await verifyMailServer();
  else await expect(verifyMailServer()).rejects.toThrow("the password was not sent");
  expect(onAuth).toHaveBeenCalledTimes(Number(sent));
});

test("with the server down, a try writes to one row however many wait", async () => {
  const smtp = await setUp({});
  await smtp.stop();
  const { recipient, kind, payload } = await db().outboxMail.findFirstOrThrow();
  const data = Array.from({ length: 2500 }, () => ({ recipient, kind, payload: payload! }));
  await transaction((tx) => tx.outboxMail.createMany({ data }));
  await sendThrice();
  expect(await db().outboxMail.count({ where: { tries: { gt: 0 } } })).toBe(1);
  expect((await mailStatus(operator)).waiting).toMatchObject([{ reports: 2501, tries: 3 }]);

  await smtp.start();
  await sendThrice();
  expect(smtp.messages.at(-1)!.subject).toContain("2,496 new spam reports");
  expect(await db().outboxMail.count({ where: { sentAt: null } })).toBe(0);
});
