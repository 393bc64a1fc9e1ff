// Why an address is blocked or not, in a sentence. The page, the API and the command line all show this one.
import { formatNetwork, type Network } from "@/lib/address";
import type { SpamReport } from "@/lib/db";
import { IMPORT, LIST_PREFIX, MANUAL } from "@/lib/sites/built-in";
import { referenceOf } from "../blocklist/lookup";
import type { Standing } from "./standing";

/** What a range holds, beside what covers the whole of it. */
export interface Inside {
  blocks: boolean;
  exceptions: boolean;
}

const LIST = new Intl.ListFormat("en");

export function explain(target: Network, standing: Standing, inside: Inside): string {
  const [last, ...others] = standing.blocking;
  if (!last) return whyNotBlocked(standing, inside.blocks);
  const cause = last.ip === formatNetwork(target) ? "of" : `it lies in ${last.ip}, which has the`;
  return [
    `Blocked ${until(last.expiresAt, "until cleared")}, because ${cause} report ${describe(last)}.`,
    others.length > 0 && `${named(others)} ${others.length === 1 ? "blocks" : "block"} it too.`,
    standing.passes.length > 0 && "Its pass is for an earlier report only.",
    inside.exceptions && "An allow rule or a pass exempts part of it.",
  ]
    .filter(Boolean)
    .join(" ");
}

function whyNotBlocked({ reports, allowRules: [rule] }: Standing, blocksInside: boolean): string {
  const enforced = reports.filter((report) => report.enforced);
  if (rule) {
    const despite = enforced.length > 0 ? `, despite ${named(enforced)}` : "";
    return `Not blocked: the allow rule for ${rule.ip} lets it in ${until(rule.expiresAt, "until removed")}${despite}.`;
  }
  if (blocksInside) return "Not blocked as a whole, but there are active reports on addresses inside it.";
  if (enforced.length > 0) return `Not blocked: a pass exempts it from ${named(enforced)}.`;
  if (reports.length > 0) return `Not blocked: the watch behind ${named(reports)} only observes.`;
  return "Not blocked: no active report covers it.";
}

/** For someone who may not read addresses, to whom an address stands for its masked network. */
export function explainMasked(network: Network, hasActive: boolean): string {
  const name = formatNetwork(network);
  return hasActive
    ? `There are active reports in or around ${name}. Telling which addresses they block needs the permission reports.readAddresses.`
    : `There is no active report in or around ${name}.`;
}

function named(reports: SpamReport[]): string {
  return LIST.format(reports.map(({ id, ip }) => `${referenceOf(id)} on ${ip}`));
}

function describe({ id, watch, reason }: SpamReport): string {
  return `${referenceOf(id)} (${originOf(watch)}${reason ? `: ${reason}` : ""})`;
}

function originOf(watch: string): string {
  if (watch === MANUAL) return "filed by hand";
  if (watch === IMPORT) return "imported";
  return watch.startsWith(LIST_PREFIX) ? `list ${watch.slice(LIST_PREFIX.length)}` : `watch ${watch}`;
}

function until(end: Date | null, otherwise: string): string {
  return end ? `until ${end.toISOString().slice(0, 16).replace("T", " ")} UTC` : otherwise;
}
