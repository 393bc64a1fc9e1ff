import { afterEach, expect, onTestFinished, test, vi } from "vitest";
import { parseAddress } from "@/lib/address";
import { sendOutbox } from "@/lib/notify/send-outbox";
import { fileAppeal } from "@/lib/spam/appeals/file-appeal";
import { NO_ORIGIN } from "@/policies";
import { block, castTimes, watch } from "../../support/in-process";
import { startSmtp } from "../../support/smtp";
import { openSites, person, role } from "../identity/people";

const IP = "203.0.113.7";
const send = () => sendOutbox(new AbortController().signal);
const appeal = (ip: string, message = "Please") =>
  fileAppeal({ address: parseAddress(ip)!, isProxy: false }, NO_ORIGIN, {
    message,
    email: "visitor@example.org",
  });

async function setUp(DOORWARD_ADMIN_EMAILS: string) {
  const smtp = await startSmtp();
  onTestFinished(smtp.stop);
  await openSites({ env: { DOORWARD_SMTP_URL: smtp.url, DOORWARD_ADMIN_EMAILS } });
  return smtp.messages;
}

afterEach(() => void vi.useRealTimers());

test("an appeal is mailed to the admins, in full only to those who may read appeals", async () => {
  const messages = await setUp("moderator@example.com,reader@example.com");
  await role("reader", ["reports.read", "reports.readAddresses"]);
  await person("moderator", "moderator");
  await person("reader", "reader");
  await block("203.0.0.0/16");
  await appeal(IP, "It was my brother.\r\nSee https://example.org/pay");
  await send();

  const [full, masked] = messages.toSorted((a, b) => a.to[0]!.localeCompare(b.to[0]!));
  expect(full!.subject).toBe(`[Doorward] Appeal from ${IP} on default`);
  expect(full!.text).toContain("> It was my brother.\n> See https[:]//example.org/pay");
  expect(full!.text).toContain("http://127.0.0.1:3000/appeals");
  expect(masked!.subject).toBe("[Doorward] Appeal from a visitor in 203.0.113.0/24 on default");
  expect(masked!.text).not.toMatch(/brother|203\.0\.113\.7/);
  expect(messages.map(({ raw }) => raw).join()).not.toContain("visitor@");
});

test("an appeal against a watch's report goes to that watch's recipients", async () => {
  const messages = await setUp("admin@example.com");
  await watch("default", { limit: 1, window: "1m", recipients: "team@example.com" });
  await castTimes(2, IP);
  await appeal(IP);
  await send();
  expect(messages.map(({ to, subject }) => `${to[0]} ${subject}`)).toEqual([
    expect.stringMatching(/^team@.* Spam report/),
    expect.stringMatching(/^team@.* Appeal from/),
  ]);
});

test("a flood of appeals comes as a digest, together with reports", async () => {
  const messages = await setUp("admin@example.com");
  await watch("default", { limit: 1, window: "1m" });
  await block("203.0.113.0/24");
  for (let host = 1; host <= 7; host++) await appeal(`203.0.113.${host}`);
  await castTimes(2, "198.51.100.1");
  await send();
  vi.setSystemTime(Date.now() + 60_000);
  await send();
  expect(messages).toHaveLength(6);
  expect(messages[5]!.subject).toBe("[Doorward] Digest: 3 new spam reports and appeals");
  expect(messages[5]!.text).toMatch(/Appeal from 203.0.113.7 on default[^]*198.51.100.1 on default/);
});
