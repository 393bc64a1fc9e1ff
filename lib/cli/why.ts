import type { Command } from "commander";
import type { z } from "zod";
import { formatDuration } from "@/lib/config/duration";
import {
  addressInput,
  type AddressLookup,
  type AddressOnSite,
  lookUpAddress,
} from "@/lib/spam/addresses/look-up-address";
import type { Auth } from "@/policies";
import { printColumns } from "./columns";
import { type JsonFlag, withJson } from "./json";
import { asOperator, parseArguments } from "./run";

export function registerWhy(program: Command): void {
  withJson(program.command("why <address>"))
    .description("say whether an address or a range is blocked, and why")
    .option("--site <slug>", "only this site (default: all)")
    .action(async (ip: string, options: JsonFlag) => {
      const input = parseArguments(addressInput, { ...options, ip }, { ip: "ADDRESS" });
      const found = await asOperator((auth) => lookUpEverywhere(auth, input));
      if (options.json) console.log(JSON.stringify(found));
      else for (const site of found.sites) printSite(found.ip, site);
    });
}

export async function lookUpEverywhere(
  auth: Auth,
  input: z.output<typeof addressInput>,
): Promise<AddressLookup> {
  const found = await lookUpAddress(auth, input);
  while (found.nextCursor !== null) {
    const next = await lookUpAddress(auth, { ...input, cursor: found.nextCursor });
    found.sites.push(...next.sites);
    found.nextCursor = next.nextCursor;
  }
  return found;
}

function printSite(ip: string, { site, summary, ...found }: AddressOnSite): void {
  printColumns([[`${ip} on ${site}: ${summary}`]]);
  const until = (end: string | null, otherwise: string): string => `until ${end ?? otherwise}`;
  const rows = [
    ...found.reports.map(({ id, ip, status, enforced, expiresAt, watch }) => [
      `report R-${id}`,
      ip!,
      status === "active" ? `${enforced ? "active" : "observed"} ${until(expiresAt, "cleared")}` : status,
      watch,
    ]),
    ...found.allowRules.map((rule) => [
      `allow rule ${rule.id}`,
      rule.ip,
      until(rule.expiresAt, "removed"),
      rule.note ?? "",
    ]),
    ...found.passes.map((pass) => [
      `pass for R-${pass.reportId}`,
      pass.ip,
      "until it ends",
      `by ${pass.createdBy}`,
    ]),
    ...found.attempts.map(({ watch, count, limit, windowSeconds }) => [
      "attempts",
      count === null ? "not known here" : String(count),
      `limit ${limit} in ${formatDuration(windowSeconds * 1000)}`,
      watch,
    ]),
  ];
  if (rows.length > 0) printColumns(rows.map((row) => ["", ...row]));
  if (found.moreReports) console.log(`  There are more reports: search /spam-reports for ${ip}.`);
}
