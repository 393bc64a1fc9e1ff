// Plain text. A visitor wrote only the evidence and an appeal's message, which are set off line by line.
import { formatNetwork, maskNetwork, parseNetwork } from "@/lib/address";
import { formatDuration } from "@/lib/config/duration";
import { installation } from "@/lib/config/settings";
import { dashboardLink, withoutLinks } from "../links";
import type { Message } from "./mailer";
import type { AppealMail, ReportMail } from "../outbox";

/** For a recipient who may not read addresses. The words keep it from reading as a block of the whole network. */
export function masked(report: ReportMail): ReportMail {
  return { ...report, evidence: [], ip: someoneNear(report.ip) };
}

/** For a recipient who may not read appeals. */
export function maskedAppeal({ site, ip, reportId }: AppealMail): AppealMail {
  return { site, reportId, ip: someoneNear(ip) };
}

export function appealMessage({ site, ip, reportId, message }: AppealMail): Message {
  const lines = message?.split(/[\p{Control}\u2028\u2029]+/u) ?? [];
  return {
    subject: `[Doorward] Appeal from ${ip} on ${site}`,
    text: [
      `An appeal came from ${ip}, whom the report R-${reportId} blocks on ${site}.`,
      "",
      "Accept or decline it:",
      dashboardLink("/appeals", site),
      "",
      ...(lines.length > 0 ? ["The message, as the visitor sent it:", ...lines.map(quoted), ""] : []),
    ].join("\n"),
  };
}

export function reportMessage(report: ReportMail): Message {
  const { ip, site, watch, enforced, evidence = [] } = report;
  return {
    subject: `[Doorward] Spam report: ${ip} ${enforced ? "blocked" : "observed"} on ${site}`,
    text: [
      `A spam report was filed, since ${ip} made too many attempts.`,
      "",
      `Address: ${ip}`,
      `Site:    ${site}`,
      `Watch:   ${watch}`,
      `Limit:   ${limitOf(report)}`,
      `Status:  ${outcomeOf(report)}`,
      "",
      "See or clear the report:",
      linkTo(report),
      "",
      ...(evidence.length > 0
        ? ["Its last events (UTC), as the visitor sent them:", ...evidence.map(quoted), ""]
        : []),
    ].join("\n"),
  };
}

/** `listed` and `appeals` are the first of `total`. */
export function digestMessage(listed: ReportMail[], total: number, appeals: AppealMail[] = []): Message {
  const entries = listed.map(
    (report) =>
      `${report.ip} on ${report.site}: ${outcomeOf(report)}\n` +
      `  Watch ${report.watch}, limit ${limitOf(report)}\n  ${linkTo(report)}`,
  );
  const asked = appeals.map(
    ({ ip, site }) => `Appeal from ${ip} on ${site}\n  ${dashboardLink("/appeals", site)}`,
  );
  const rest = total - listed.length - appeals.length;
  const kinds =
    appeals.length === 0 ? "spam reports" : total === appeals.length ? "appeals" : "spam reports and appeals";
  return {
    subject: `[Doorward] Digest: ${figure(total)} new ${kinds}`,
    text: [
      `${figure(total)} ${kinds} were filed in a short time, so they come in one mail.`,
      ...asked,
      ...entries,
      `${rest > 0 ? `And ${figure(rest)} more. ` : ""}All reports:\n${installation().url}/spam-reports\n`,
    ].join("\n\n"),
  };
}

export function testMessage(): Message {
  return {
    subject: "[Doorward] Test mail",
    text: `Mail from Doorward reaches you. This test was sent from\n${installation().url}/mail\n`,
  };
}

function someoneNear(ip: string): string {
  return `a visitor in ${formatNetwork(maskNetwork(parseNetwork(ip)!))}`;
}

function quoted(line: string): string {
  return `> ${withoutLinks(line)}`;
}

function figure(count: number): string {
  return count.toLocaleString("en-US");
}

function limitOf({ limit, windowSeconds }: ReportMail): string {
  return `${figure(limit)} ${limit === 1 ? "attempt" : "attempts"} in ${formatDuration(windowSeconds * 1000)}`;
}

function outcomeOf({ enforced, expiresAt }: ReportMail): string {
  if (!enforced) return "not blocked, since the watch only observes";
  return `blocked until ${expiresAt ? `${expiresAt.slice(0, 19).replace("T", " ")} UTC` : "cleared"}`;
}

function linkTo({ reportId, site }: ReportMail): string {
  return dashboardLink(`/spam-reports/${reportId}`, site);
}
