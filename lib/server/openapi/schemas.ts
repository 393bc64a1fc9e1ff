// What the API answers with. Each schema compiles only while it describes the type that the operation returns.
import { z } from "zod";
import type { BlocksPage } from "@/lib/enforce/feed/list-blocks";
import type { CallerDescription } from "@/lib/identity/describe-caller";
import type { ApiError } from "@/lib/kit/config";
import type { AddressLookup, AddressOnSite } from "@/lib/spam/addresses/look-up-address";
import { APPEAL_STATUSES, type AppealView } from "@/lib/spam/appeals/present-appeal";
import type { CastResult } from "@/lib/spam/cast-spam-report";
import type { checkSpamReport } from "@/lib/spam/check-spam-report";
import type { EventsResult } from "@/lib/spam/events/count-events";
import type { Health } from "@/lib/spam/health";
import type { ReportPage } from "@/lib/spam/reports/list-reports";
import type { Report } from "@/lib/spam/reports/present";
import { STATUSES } from "@/lib/spam/reports/status";
import { ALL_PERMISSIONS } from "@/policies/permissions";
import { allowRuleShape } from "../resources/allow-rules";
import { listShape, syncShape } from "../resources/lists";
import { pageOf } from "../resources/pages";
import { siteShape } from "../resources/sites";
import { watchShape } from "../resources/watches";
import { deliveryShape, newWebhookShape, webhookShape } from "../resources/webhooks";
import { eventFields } from "./inputs";
import { statsSchema } from "./stats";

/** A schema for every field, optional ones too, that takes the field's values and no others. */
type Shape<T> = { [Key in keyof T]-?: z.ZodType<T[Key]> };
type TooNarrow<T, S extends Shape<T>> = {
  [Key in keyof T]-?: T[Key] extends z.output<S[Key]> ? never : Key;
}[keyof T];

function objectOf<T>() {
  return <S extends Shape<T>>(
    shape: S & Record<TooNarrow<T, S> | Exclude<keyof S, keyof T>, never>,
  ): z.ZodType<T> => z.object(shape as z.ZodRawShape) as z.ZodType as z.ZodType<T>;
}

const time = z.string().meta({ format: "date-time" });
const hidden = "Left out for a caller who may not read addresses.";

const placed = "Only with `DOORWARD_GEOIP_DB`, and null where it does not say.";

const report = objectOf<Report>()({
  id: z.string().describe("Opaque."),
  site: z.string(),
  watch: z.string(),
  ip: z.string().optional().describe(`Canonical, with a prefix length only for a range. ${hidden}`),
  maskedIp: z.string().describe("The address's /24 or /48 network."),
  abuserId: z.string().nullable().optional().describe(hidden),
  counter: z.int().min(1).describe("How often the limit was crossed while the report was active."),
  status: z.enum(STATUSES),
  reason: z.string().nullable(),
  createdAt: time,
  expiresAt: time.nullable().describe("Null for a block that lasts until it is cleared."),
  source: z.string().describe("`watch`, `manual` or `import`."),
  enforced: z.boolean().describe("False for a report of a watch in observe mode, which blocks nobody."),
  country: z.string().nullable().optional().describe(placed),
  asn: z.number().nullable().optional().describe(placed),
  asName: z.string().nullable().optional().describe(placed),
  evidence: z
    .array(z.object({ kind: z.string(), ip: z.string(), ...eventFields }))
    .optional()
    .describe(`The last 20 events behind it, oldest first. Only when one report is read. ${hidden}`),
});

const expiresAt = time.nullable();

const addressOnSite = objectOf<AddressOnSite>()({
  site: z.string(),
  blocked: z
    .boolean()
    .nullable()
    .describe("For a range, as a whole. Null for a caller who may not read addresses."),
  summary: z.string().describe("Why, in a sentence."),
  blockedBy: z.array(z.string()).describe("The ids of the reports that block it."),
  reports: z.array(report).describe("The active ones that cover it, and the latest 20 that touch it."),
  moreReports: z.boolean(),
  allowRules: z.array(
    z.object({ id: z.string(), ip: z.string(), expiresAt, note: z.string().nullable().exactOptional() }),
  ),
  passes: z.array(
    z.object({
      id: z.string(),
      ip: z.string(),
      reportId: z.string(),
      expiresAt,
      createdBy: z.string(),
      createdAt: time,
    }),
  ),
  attempts: z.array(
    z.object({
      watch: z.string(),
      count: z.int().nullable().describe("Null when the attempt store cannot be asked."),
      limit: z.int(),
      windowSeconds: z.int(),
    }),
  ),
});

const appeal = objectOf<AppealView>()({
  id: z.string(),
  site: z.string(),
  ip: z.string(),
  message: z.string().describe("The visitor's own text."),
  email: z.string().nullable().describe("Unverified."),
  status: z.enum(APPEAL_STATUSES).describe("`lapsed`: the ban ran out before anyone answered."),
  reportId: z.string(),
  createdAt: time,
  answeredBy: z.string().nullable(),
  answeredAt: time.nullable(),
});

const anyOf = z.array(z.string()).exactOptional();
const selector = z.object({
  on: z.array(z.string()),
  method: anyOf,
  path: anyOf,
  exceptPath: anyOf,
  status: anyOf,
  agent: anyOf,
  host: anyOf,
});

const reason = z.object({
  policy: z.string(),
  rule: z.string(),
  code: z.string(),
  details: z.record(z.string(), z.unknown()).optional(),
  get causes(): z.ZodOptional<z.ZodArray<z.ZodType>> {
    return z.array(reason).optional();
  },
});

export const SCHEMAS = {
  Report: report,
  ReportPage: objectOf<ReportPage>()({
    data: z.array(report),
    nextCursor: z.string().nullable().describe("The `cursor` of the next page, or null on the last."),
  }),
  CastResult: objectOf<CastResult>()({
    blocked: z.boolean(),
    filed: z.boolean().describe("True for the attempt that made a new report."),
    remaining: z.int().min(0).describe("How many more attempts the window takes; 0 while blocked."),
    degraded: z.literal(true).optional().describe("The attempt could not be counted, and was let through."),
  }),
  EventsResult: objectOf<EventsResult>()({
    accepted: z.int().describe("Events that were understood."),
    counted: z.int().describe("Those that counted on a watch."),
    filed: z.int().describe("New reports."),
    rejected: z.array(z.object({ index: z.int(), reason: z.string() })),
    wanted: z
      .array(selector)
      .optional()
      .describe("Only with `follower`: what each of the site's watches picks."),
  }),
  BlocksPage: objectOf<BlocksPage>()({
    reset: z.boolean().describe("Start an empty copy. It is complete once `more` is false."),
    add: z.array(z.object({ range: z.string(), expiresAt: time.nullable() })),
    remove: z.array(z.string()),
    cursor: z.string().describe("Send it as `since`."),
    more: z.boolean().describe("Ask again at once."),
  }),
  CheckResult: objectOf<Awaited<ReturnType<typeof checkSpamReport>>>()({ blocked: z.boolean() }),
  Caller: objectOf<CallerDescription>()({
    subject: z.string().describe("A token's `sub`, or else the id of the key."),
    name: z.string(),
    roles: z.array(z.string()),
    permissions: z.array(z.enum(ALL_PERMISSIONS)),
    grants: z.array(
      z.object({ role: z.string(), site: z.string().nullable().describe("Null: everywhere.") }),
    ),
  }),
  Health: objectOf<Health>()({
    status: z.enum(["ok", "degraded"]),
    problems: z.array(z.object({ part: z.string(), message: z.string() })),
  }),
  Stats: statsSchema,
  Site: siteShape,
  SitePage: pageOf(siteShape),
  Watch: watchShape,
  WatchPage: pageOf(watchShape),
  AllowRule: allowRuleShape,
  AllowRulePage: pageOf(allowRuleShape),
  List: listShape,
  ListPage: pageOf(listShape),
  SyncedList: syncShape,
  Webhook: webhookShape,
  WebhookPage: pageOf(webhookShape),
  NewWebhook: newWebhookShape,
  DeliveryPage: pageOf(deliveryShape),
  Address: objectOf<AddressLookup>()({
    ip: z.string().describe("Its /24 or /48 for a caller who may read addresses on no site."),
    sites: z.array(addressOnSite),
    nextCursor: z.string().nullable().describe("The `cursor` of the next 50 sites, if there are more."),
  }),
  Appeal: appeal,
  AppealPage: pageOf(appeal),
  Reason: reason,
  Error: objectOf<Omit<ApiError, "status">>()({
    error: z.string().describe("A code such as `invalid_input`."),
    message: z.string(),
    reasons: z.array<z.ZodType>(reason).optional().describe("With a 403."),
  }),
};
