import type { Command } from "commander";
import { formatNetwork } from "@/lib/address";
import { type LetIn, letIn, letInInput, requireVisitor } from "@/lib/spam/addresses/let-in";
import { type JsonFlag, printResult, withJson } from "./json";
import { asOperator, parseArguments } from "./run";
import { lookUpEverywhere } from "./why";

export function registerLetIn(program: Command): void {
  withJson(program.command("let-in <address>"))
    .description("let one visitor in, and leave the ranges around them blocked")
    .option("--site <slug>", "only on this site (default: all)")
    .action(async (ip: string, options: JsonFlag) => {
      const input = parseArguments(letInInput, { ...options, ip }, { ip: "ADDRESS" });
      await asOperator(async (auth) => {
        const visitor = formatNetwork(requireVisitor(input.ip, "ADDRESS"));
        const done = await letIn(auth, input);
        const after = await lookUpEverywhere(auth, { ip: input.ip });
        const blockedOn = after.sites.filter(({ blocked }) => blocked).map(({ site }) => site);
        const lines = done.map((change) => `Let ${visitor} in on ${change.site}: ${describe(change)}.`);
        if (done.length === 0) lines.push(`Nothing blocks ${visitor} on ${input.site ?? "any site"}.`);
        if (blockedOn.length > 0) lines.push(`It is still blocked on ${blockedOn.join(", ")}.`);
        printResult(options, after, lines.join("\n"));
      });
    });
}

function describe({ cleared, passes }: LetIn): string {
  const reports = (count: number): string => (count === 1 ? "report" : "reports");
  return [
    cleared > 0 && `cleared ${cleared} ${reports(cleared)}`,
    passes > 0 && `gave a pass for ${passes} wider ${reports(passes)}`,
  ]
    .filter(Boolean)
    .join(" and ");
}
