import { letInInput } from "@/lib/spam/addresses/let-in";
import { addressInput } from "@/lib/spam/addresses/look-up-address";
import { byAppealId } from "@/lib/spam/appeals/answer-appeal";
import { appealsInput } from "@/lib/spam/appeals/list-appeals";
import type { Operation } from "./operations";

const site = "A site's slug. Default: all the caller's sites.";

function answering(verb: "accept" | "decline", summary: string): Operation {
  return {
    id: `${verb}Appeal`,
    method: "post",
    path: `/api/v1/appeals/{id}/${verb}`,
    summary,
    input: byAppealId,
    fields: { id: "An appeal's id." },
    answers: {
      200: { description: "The appeal.", json: "Appeal" },
      404: { description: "No such appeal within the caller's scope.", json: "Error" },
    },
  };
}

export const LETTING_IN: Operation[] = [
  {
    id: "getAddress",
    method: "get",
    path: "/api/v1/addresses/{ip}",
    summary: "Ask whether an address or a range is blocked, and why",
    input: addressInput,
    fields: { ip: "An address, or a range with its slash as `%2F`.", site },
    answers: { 200: { description: "What bears on it, site by site.", json: "Address" } },
  },
  {
    id: "letIn",
    method: "post",
    path: "/api/v1/addresses/{ip}/let-in",
    summary: "Clear a visitor's own reports, and give them a pass for the wider ones",
    input: letInInput,
    fields: { ip: "An IPv4 address, or an IPv6 address or /64.", site },
    answers: { 200: { description: "The address afterwards, on all the caller's sites.", json: "Address" } },
  },
  {
    id: "listAppeals",
    method: "get",
    path: "/api/v1/appeals",
    summary: "List appeals",
    input: appealsInput,
    fields: { site, status: "Default: `open`, which come oldest first. Any others come newest first." },
    answers: { 200: { description: "One page.", json: "AppealPage" } },
  },
  answering("accept", "Let in the visitor who sent an appeal"),
  answering("decline", "Decline an appeal"),
];
