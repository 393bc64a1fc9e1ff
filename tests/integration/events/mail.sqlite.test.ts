import { expect, test } from "vitest";
import { db } from "@/lib/db";
import { masked, reportMessage } from "@/lib/notify/mail/compose";
import type { ReportMail } from "@/lib/notify/outbox";
import { startLoopbackServer } from "../../support/loopback-server";
import { openDoorward, watch } from "../../support/in-process";
import { post, times } from "./posting";

test("mail quotes the last events as text that starts no line and makes no link, and not to the masked", async () => {
  // No job runs, so nothing is sent to it.
  const idle = await startLoopbackServer((_, response) => response.end());
  await openDoorward({
    env: { DOORWARD_SMTP_URL: idle.url.replace("http", "smtp"), DOORWARD_ADMIN_EMAILS: "ops@example.com" },
  });
  await watch("ssh", { preset: "ssh-guessing" });
  await post(
    times(6, (n) => ({ kind: "ssh", ip: "203.0.113.7", line: `try ${n}\r\nSee https://www.evil.test/?t=1` })),
  );
  await idle.stop();

  const payload = (await db().outboxMail.findFirstOrThrow()).payload as ReportMail;
  const quoted = reportMessage(payload)
    .text.split("\n")
    .filter((line) => line.includes("evil"));
  expect(quoted.map((line) => line.replace(/[\d:]{8}/, "TIME"))).toEqual(
    [1, 2, 3, 4, 5].map((n) => `> TIME try ${n}\uFFFD\uFFFDSee https[:]//www[.]evil.test/`),
  );
  expect(reportMessage(masked(payload)).text).not.toContain("evil");
});
