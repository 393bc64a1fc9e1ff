import type { SMTPServerOptions } from "smtp-server";
import { expect, onTestFinished, test, vi } from "vitest";
import { clearWarning, currentWarnings } from "@/lib/runtime/warnings";
import { db, transaction } from "@/lib/db";
import { claimMail } from "@/lib/notify/claims";
import "@/lib/notify/jobs";
import { mailStatus } from "@/lib/notify/mail/mail-status";
import { pruneOutbox } from "@/lib/notify/prune-outbox";
import { sendOutbox } from "@/lib/notify/send-outbox";
import { sendTestMail } from "@/lib/notify/mail/send-test-mail";
import { verifyMailServer } from "@/lib/notify/mail/transport";
import {
  actingAs,
  block,
  castTimes,
  isBlocked,
  openDoorward,
  operator,
  reports,
  watch,
} from "../../support/in-process";
import { eventually } from "../../support/processes";
import { startSmtp } from "../../support/smtp";

const ADMIN = "admin@example.com";

/** The clock stands still until a test moves it. */
async function setUp(options: SMTPServerOptions = {}, credentials = "") {
  const smtp = await startSmtp(options);
  onTestFinished(smtp.stop);
  const url = smtp.url.replace("//", `//${credentials}`);
  await openDoorward({ env: { DOORWARD_SMTP_URL: url, DOORWARD_ADMIN_EMAILS: ADMIN } });
  await watch("default", { limit: 1, window: "60s" });
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  clearWarning("mail");
  return smtp;
}

const send = () => sendOutbox(new AbortController().signal);
const pass = (seconds: number) => vi.setSystemTime(Date.now() + seconds * 1000);
const warned = () => currentWarnings().some(({ part }) => part === "mail");
const waiting = async () => (await mailStatus(operator)).waiting;

async function fileReports(from: number, to: number) {
  for (let host = from; host <= to; host++) await castTimes(2, `203.0.113.${host}`);
}

test("a new report is mailed once, with its address, watch, limit and link", async () => {
  const { messages } = await setUp();
  await watch("comments", { limit: 3, window: "10m" });
  await castTimes(12, "203.0.113.7", { watch: "comments" });
  await send();
  pass(3600);
  await send();

  const [report] = await reports();
  expect(messages).toMatchObject([{ to: [ADMIN], subject: expect.stringContaining("203.0.113.7 blocked") }]);
  for (const part of [
    "203.0.113.7",
    "comments",
    "3 attempts in 10m",
    `http://127.0.0.1:3000/spam-reports/${report!.id}`,
  ])
    expect(messages[0]!.text).toContain(part);
});

test("a watch's own recipients replace the admins, and an observed address is not called blocked", async () => {
  const { messages } = await setUp();
  await watch("default", {
    limit: 1,
    window: "1m",
    observe: true,
    recipients: "a@example.com,b@example.com",
  });
  await fileReports(1, 1);
  await block("198.51.100.1");
  await send();
  expect(messages.flatMap(({ to }) => to).sort()).toEqual(["a@example.com", "b@example.com"]);
  expect(messages[0]!.text).toContain("not blocked");
});

test("with the mail server down the report stands, retries slow down, and the mail goes out later", async () => {
  const smtp = await setUp();
  await smtp.stop();
  await fileReports(1, 2);
  const pauses = [];
  for (let round = 0; round < 10; round++) {
    await send();
    pauses.push(((await waiting())[0]!.nextTryAt.getTime() - Date.now()) / 1000);
    pass(pauses.at(-1)!);
  }
  expect(pauses).toEqual([2, 4, 8, 16, 32, 64, 128, 256, 300, 300]);
  expect(await isBlocked("203.0.113.1")).toBe(true);
  expect(await waiting()).toMatchObject([
    { reports: 2, tries: 10, lastError: expect.stringContaining("ECONNREFUSED") },
  ]);
  expect(warned()).toBe(true);

  await smtp.start();
  await send();
  expect(smtp.messages).toHaveLength(2);
  expect(await waiting()).toEqual([]);
  expect(warned()).toBe(false);
});

test("a flood gives five single mails and then digests, ever further apart, that miss no report", async () => {
  const { messages } = await setUp();
  await fileReports(1, 30);
  await send();
  expect(messages).toHaveLength(5);
  pass(5);
  await send();
  expect(messages[5]!.subject).toContain("25 new spam reports");

  await fileReports(31, 33);
  pass(9);
  await send();
  expect(messages).toHaveLength(6);
  pass(1);
  await send();
  const links = messages.flatMap(({ text }) => text.match(/spam-reports\/\d+/g));
  expect([messages.length, links.length, new Set(links).size]).toEqual([7, 33, 33]);

  pass(3601);
  await fileReports(34, 35);
  await send();
  expect(messages).toHaveLength(9);
});

test("a very long digest lists the first reports and counts the rest", async () => {
  const { messages } = await setUp();
  await fileReports(1, 1);
  const { recipient, kind, payload } = await db().outboxMail.findFirstOrThrow();
  const data = Array.from({ length: 1504 }, () => ({ recipient, kind, payload: payload! }));
  await transaction((tx) => tx.outboxMail.createMany({ data }));
  await send();
  pass(5);
  await send();
  expect(messages[5]!.subject).toContain("1,500 new spam reports");
  expect(messages[5]!.text).toContain("And 1,300 more.");
  expect(await waiting()).toEqual([]);
});

test("several senders at once send each mail once, and take over from one that died", async () => {
  const { messages } = await setUp();
  await fileReports(1, 4);
  await claimMail(ADMIN);
  await Promise.all([send(), send(), send()]);
  expect(messages).toHaveLength(3);
  pass(60);
  await Promise.all([send(), send(), send()]);
  expect([messages.length, new Set(messages.map(({ subject }) => subject)).size]).toEqual([4, 4]);
});

test("a refused recipient and a stalled one hold up no other, nor the shutdown", async () => {
  const { messages } = await setUp({
    onRcptTo({ address }, _session, done) {
      if (address.startsWith("gone")) done(Object.assign(new Error("Mailbox full"), { responseCode: 452 }));
      else if (!address.startsWith("stalled")) done();
    },
  });
  await watch("default", {
    limit: 1,
    window: "1m",
    recipients: `gone@example.com,stalled@example.com,${ADMIN}`,
  });
  await fileReports(1, 1);
  const shutdown = new AbortController();
  const sending = sendOutbox(shutdown.signal);
  await eventually(() => expect(messages).toHaveLength(1));
  await fileReports(2, 2);
  await eventually(() => expect(messages).toHaveLength(2));
  shutdown.abort();
  await sending;
  expect(await waiting()).toMatchObject([
    { recipient: "gone@example.com", lastError: expect.stringContaining("Mailbox full") },
    { recipient: "stalled@example.com", tries: 0, lastError: null, nextTryAt: new Date() },
  ]);
});

test("the password is shown nowhere, even when the server echoes it", async () => {
  await setUp(
    { onAuth: ({ password }, _session, done) => done(new Error(`Wrong: ${password}`)) },
    "user:made%2Fup@",
  );
  await fileReports(1, 1);
  await send();
  const status = await mailStatus(operator);
  expect(status.waiting[0]!.lastError).toContain("Wrong: [hidden]");
  expect(JSON.stringify(status)).not.toContain("made");
  await expect(verifyMailServer()).rejects.toThrow("Wrong: [hidden]");
  await expect(sendTestMail(operator, { to: ADMIN })).rejects.toThrow("Wrong: [hidden]");
});

test("a relay on loopback is used over STARTTLS although its certificate is self-signed", async () => {
  const { messages } = await setUp(
    {
      disabledCommands: [],
      authOptional: false,
      allowInsecureAuth: false,
      onAuth: ({ password }, _session, done) => done(null, { user: password === "made/up" || undefined }),
    },
    "user:made%2Fup@",
  );
  await verifyMailServer();
  await sendTestMail(operator, { to: ADMIN });
  expect(messages).toMatchObject([{ to: [ADMIN], subject: "[Doorward] Test mail" }]);
});

test("only an admin of the whole installation sees the outbox or sends a test mail", async () => {
  const { messages } = await setUp();
  for (const auth of [actingAs("moderator"), actingAs("admin", "default")]) {
    await expect(sendTestMail(auth, { to: ADMIN })).rejects.toMatchObject({ name: "NotAuthorizedError" });
    await expect(mailStatus(auth)).rejects.toMatchObject({ name: "NotAuthorizedError" });
  }
  expect(messages).toEqual([]);
});

test("sent mail is pruned after an hour, and failing mail after a week", async () => {
  const smtp = await setUp();
  await fileReports(1, 1);
  await send();
  await smtp.stop();
  await fileReports(2, 2);
  await send();
  const left = [];
  for (const seconds of [3599, 2, 7 * 86_400]) {
    pass(seconds);
    await pruneOutbox();
    left.push(await db().outboxMail.count());
  }
  expect(left).toEqual([2, 1, 0]);
});
