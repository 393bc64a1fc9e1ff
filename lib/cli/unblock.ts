import type { Command } from "commander";
import { formatNetwork } from "@/lib/address";
import { InputError } from "@/lib/errors";
import { visitorOf } from "@/lib/spam/addresses/visitor";
import { unblockAddress, unblockInput } from "@/lib/spam/reports/clear-reports";
import { asOperator, parseArguments, withSite } from "./run";

export function registerUnblock(program: Command): void {
  withSite(program.command("unblock <address>"))
    .description("clear every active report on an address or a range")
    .action(async (ip: string, options: object) => {
      const input = parseArguments(unblockInput, { ...options, ip }, { ip: "ADDRESS" });
      const {
        cleared,
        stillBlockedBy,
        stillBlockedInside: inside,
      } = await asOperator((auth) => unblockAddress(auth, input));
      const address = formatNetwork(input.ip);
      console.log(`Cleared ${cleared} ${cleared === 1 ? "report" : "reports"} on ${address}.`);
      if (inside) {
        const more = inside.more ? ` and more (search /spam-reports for ${address})` : "";
        console.log(`Still blocked inside it, by reports of their own: ${inside.first.join(", ")}${more}.`);
      }
      if (stillBlockedBy.length === 0) return;
      const isVisitor = visitorOf(input.ip) !== null;
      const ranges = stillBlockedBy.join(" and ");
      const remedy = isVisitor
        ? `run: doorward let-in ${address} --site ${input.site}`
        : "add an allow rule.";
      throw new InputError("ADDRESS", `${address} still lies in ${ranges}. Unblock the range, or ${remedy}`);
    });
}
