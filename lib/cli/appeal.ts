import type { Command } from "commander";
import { acceptAppeal, byAppealId, declineAppeal } from "@/lib/spam/appeals/answer-appeal";
import { appealsInput, everyAppeal } from "@/lib/spam/appeals/list-appeals";
import { printColumns } from "./columns";
import { type JsonFlag, printJsonList, printResult, withJson } from "./json";
import { asOperator, parseArguments } from "./run";

const SHOWN = 80;

const parseId = (id: string): { id: number } => parseArguments(byAppealId, { id }, { id: "ID" });

export function registerAppeal(program: Command): void {
  const appeal = program.command("appeal").description("read and answer the appeals of blocked visitors");
  withJson(appeal.command("list"))
    .description("list appeals")
    .option("--status <status>", "open, accepted, declined, lapsed, answered or all", "open")
    .option("--site <slug>", "only this site (default: all)")
    .action(async (options: JsonFlag) => {
      const input = parseArguments(appealsInput, options);
      const appeals = await asOperator((auth) => everyAppeal(auth, input));
      if (options.json) return printJsonList(appeals);
      const rows = appeals.map(({ id, site, ip, reportId, status, createdAt, message }) => [
        ...[id, site, ip, `R-${reportId}`, status, createdAt],
        message.length > SHOWN ? `${message.slice(0, SHOWN)}…` : message,
      ]);
      printColumns([["ID", "SITE", "ADDRESS", "REPORT", "STATUS", "SENT", "MESSAGE"], ...rows]);
    });

  withJson(appeal.command("accept <id>"))
    .description("let in the visitor who sent it")
    .action(async (id: string, options: JsonFlag) => {
      const accepted = await asOperator((auth) => acceptAppeal(auth, parseId(id)));
      printResult(
        options,
        accepted,
        `Accepted appeal ${accepted.id}: ${accepted.ip} is let in on ${accepted.site}.`,
      );
    });

  withJson(appeal.command("decline <id>"))
    .description("leave the visitor blocked")
    .action(async (id: string, options: JsonFlag) => {
      const declined = await asOperator((auth) => declineAppeal(auth, parseId(id)));
      printResult(
        options,
        declined,
        `Declined appeal ${declined.id}, from ${declined.ip} on ${declined.site}.`,
      );
    });
}
