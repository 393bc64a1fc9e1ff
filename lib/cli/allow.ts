import type { Command } from "commander";
import type { AllowRule } from "@/lib/db";
import { presentAllowRule } from "@/lib/server/resources/allow-rules";
import { callersSite, siteInput } from "@/lib/sites/list-sites";
import {
  allowAddress,
  allowInput,
  allowRuleFor,
  allowRulesOf,
  changeAllowRule,
  removeAllowRule,
} from "@/lib/spam/allow/allow-rules";
import { printColumns } from "./columns";
import { type JsonFlag, printJsonList, printRemoved, printResult, withJson } from "./json";
import { asOperator, parseArguments, withSite } from "./run";

type Flags = JsonFlag & { for?: string };

export function registerAllow(program: Command): void {
  registerAdd(program.command("allow <address>"));
  const rules = program.command("allow-rule").description("manage allow rules");
  registerAdd(rules.command("add <address>"));

  withJson(withSite(rules.command("list")))
    .description("list the site's allow rules")
    .action(async (options: JsonFlag) => {
      const input = parseArguments(siteInput, options);
      const all = await asOperator((auth) => allowRulesOf(auth, callersSite(auth, input)));
      if (options.json) return printJsonList(all.map(presentAllowRule));
      printColumns([
        ["ADDRESS", "UNTIL", "NOTE"],
        ...all.map((rule) => [rule.ip, endOf(rule), rule.note ?? ""]),
      ]);
    });

  withJson(withSite(rules.command("change <address>")))
    .description("change some of an allow rule's settings")
    .option("--for <duration>", 'counted from now; "" means until removed')
    .option("--note <text>", "why, for the dashboard")
    .action(async (address: string, options: Flags) => {
      const { ip, site, ...changes } = parse(address, options);
      const rule = await asOperator(async (auth) =>
        changeAllowRule(auth, { ...changes, id: (await allowRuleFor(auth, { ip, site })).id }),
      );
      printRule(options, rule);
    });

  withJson(withSite(rules.command("remove <address>")))
    .description("remove the allow rule for an address or a range")
    .action(async (address: string, options: JsonFlag) => {
      const input = parse(address, options);
      await asOperator(async (auth) => {
        const rule = await allowRuleFor(auth, input);
        await removeAllowRule(auth, rule);
        printRemoved(options, `The allow rule for ${rule.ip} on ${rule.siteId} is removed.`);
      });
    });
}

function registerAdd(command: Command): void {
  withJson(withSite(command))
    .description("let an address or a range in, whatever reports cover it")
    .option("--for <duration>", "such as 4h or 30d (default: until removed)")
    .option("--note <text>", "why, for the dashboard")
    .action(async (address: string, options: Flags) => {
      const input = parse(address, options);
      printRule(options, await asOperator((auth) => allowAddress(auth, input)));
    });
}

function parse(ip: string, options: Flags): Parameters<typeof allowAddress>[1] {
  const given = { ...options, ip, ...(options.for !== undefined && { duration: options.for }) };
  return parseArguments(allowInput, given, { ip: "ADDRESS", duration: "--for" });
}

function endOf({ expiresAt }: AllowRule): string {
  return expiresAt?.toISOString() ?? "removed";
}

function printRule(options: JsonFlag, rule: AllowRule): void {
  printResult(options, presentAllowRule(rule), `Allowed ${rule.ip} on ${rule.siteId} until ${endOf(rule)}.`);
}
