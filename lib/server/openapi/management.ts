// Sites, watches, allow rules, subscribed lists and webhooks, which all have the same five operations.
import { allowRuleInputs } from "../resources/allow-rules";
import { listInputs } from "../resources/lists";
import { siteInputs } from "../resources/sites";
import { watchInputs } from "../resources/watches";
import { webhookInputs } from "../resources/webhooks";
import { MEANINGS } from "./management-fields";
import type { Answer, Operation } from "./operations";

type Input = Operation["input"];

interface Kind {
  schema: keyof typeof MEANINGS;
  /** The path of one, below /api/v1. */
  path: string;
  words: [one: string, many: string];
  inputs: Record<"list" | "create" | "show" | "change", Input> & { remove?: Input };
  /** What removing one does. */
  removed: string;
  created?: Answer;
  more?: (Omit<Operation, "path"> & { below?: string })[];
}

function operationsOf({
  schema,
  path,
  words: [one, many],
  inputs,
  removed,
  created,
  more = [],
}: Kind): Operation[] {
  const fields = MEANINGS[schema];
  const all = { path: `/api/v1/${path.split("/")[0]}`, fields };
  const answer: Answer = { description: "As it is now.", json: schema };
  const onOne: NonNullable<Kind["more"]> = [
    {
      id: `get${schema}`,
      method: "get",
      summary: `Read ${one}`,
      input: inputs.show,
      answers: { 200: answer },
    },
    {
      id: `change${schema}`,
      method: "patch",
      summary: `Change ${one}. A field that is left out stays, and null resets one`,
      input: inputs.change,
      answers: { 200: answer },
    },
    {
      id: `remove${schema}`,
      method: "delete",
      summary: `Remove ${one}`,
      input: inputs.remove ?? inputs.show,
      answers: { 204: { description: removed } },
    },
    ...more,
  ];
  return [
    {
      ...all,
      id: `list${schema}${schema === "Watch" ? "es" : "s"}`,
      method: "get",
      summary: `List ${many}`,
      input: inputs.list,
      fields: { ...fields, limit: "The size of a page. Default: 50." },
      answers: { 200: { description: "One page.", json: `${schema}Page` } },
    },
    {
      ...all,
      id: `create${schema}`,
      method: "post",
      summary: `Add ${one}`,
      input: inputs.create,
      answers: { 201: { ...(created ?? answer), headers: { Location: "Its path." } } },
    },
    ...onOne.map(({ below = "", answers, ...operation }) => ({
      ...operation,
      path: `/api/v1/${path}${below}`,
      fields,
      answers: {
        ...answers,
        404: { description: "There is none within the caller's scope.", json: "Error" as const },
      },
    })),
  ];
}

const KINDS: Kind[] = [
  {
    schema: "Site",
    path: "sites/{site}",
    words: ["a site", "the sites that the caller manages"],
    inputs: siteInputs,
    removed: "Deleted with all that was in it, but for its audit events.",
  },
  {
    schema: "Watch",
    path: "watches/{watch}",
    words: ["a watch", "a site's watches"],
    inputs: watchInputs,
    removed: "Removed. Its reports stay, and the active ones go on blocking.",
    more: [
      {
        id: "setWatch",
        method: "put",
        summary: "Add a watch, or replace its settings",
        input: watchInputs.set,
        answers: { 200: { description: "As it is now.", json: "Watch" } },
      },
    ],
  },
  {
    schema: "AllowRule",
    path: "allow-rules/{id}",
    words: ["an allow rule", "a site's allow rules, newest first"],
    inputs: allowRuleInputs,
    removed: "Removed.",
    created: { description: "The rule. It replaces one for the same range.", json: "AllowRule" },
  },
  {
    schema: "List",
    path: "lists/{list}",
    words: ["a subscribed list", "a site's subscribed lists"],
    inputs: listInputs,
    removed: "Removed, and its blocks are lifted.",
    created: { description: "Subscribed. The first fetch follows within seconds.", json: "List" },
    more: [
      {
        id: "syncList",
        method: "post",
        below: "/sync",
        summary: "Fetch a list now",
        input: listInputs.sync,
        answers: {
          200: { description: "The list, and what the fetch changed.", json: "SyncedList" },
          503: { description: "The fetch failed and changed nothing, or a service is down.", json: "Error" },
        },
      },
    ],
  },
  {
    schema: "Webhook",
    path: "webhooks/{id}",
    words: ["a webhook", "a site's webhooks"],
    inputs: webhookInputs,
    removed: "Removed, with the events that waited for it.",
    created: { description: "The webhook, with its signing secret.", json: "NewWebhook" },
    more: [
      {
        id: "testWebhook",
        method: "post",
        below: "/test",
        summary: "Send a test to a webhook",
        input: webhookInputs.show,
        answers: {
          204: { description: "It arrived." },
          503: { description: "It did not arrive, or a service is down.", json: "Error" },
        },
      },
      {
        id: "listDeliveries",
        method: "get",
        below: "/deliveries",
        summary: "List a webhook's deliveries, newest first",
        input: webhookInputs.deliveries,
        answers: { 200: { description: "One page.", json: "DeliveryPage" } },
      },
    ],
  },
];

export const MANAGEMENT: Operation[] = KINDS.flatMap(operationsOf);
