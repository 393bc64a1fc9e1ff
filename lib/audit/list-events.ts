import { z } from "zod";
import { idCursor } from "@/lib/config/cursors";
import * as field from "@/lib/config/fields";
import { type AuditEvent, containsText, db, type Prisma } from "@/lib/db";
import { readPage } from "@/lib/db/paging";
import type { Auth } from "@/policies";
import { maskedOf } from "./mask";

const DAY_MS = 86_400_000;

/** The value of `on` for the events that belong to no site. No slug can be spelled so. */
export const NO_SITE = "-";

const day = z.iso.date("must be a day such as 2026-01-31");

export const listEventsInput = z.object({
  /** The actor, the action or the address. */
  q: field.optional(field.text(200)),
  /** What an action begins with, such as `grant`. */
  kind: field.optional(field.text(100)),
  outcome: field.optional(z.enum(["done", "refused"], "must be done or refused")),
  on: field.optional(field.text(63)),
  target: field.optional(field.text(200)),
  /** Days in UTC, both included. */
  from: field.optional(day),
  to: field.optional(day),
  ...idCursor.shape,
  /** The dashboard's current site. It filters nothing, or the events of no site would go unseen. */
  site: field.optional(field.slug),
});

export type EventQuery = z.output<typeof listEventsInput>;

function filtersOf(
  auth: Auth,
  { q, kind, outcome, on, target, from, to, cursor }: EventQuery,
): Prisma.AuditEventWhereInput {
  const found = (text: string): Prisma.AuditEventWhereInput[] => [
    { actor: containsText(text) },
    { action: containsText(text) },
    { requestId: text },
    { ...auth.scope("auditEvent.readAddress"), ip: text },
  ];
  return {
    ...(q && { OR: found(q) }),
    ...(kind && { action: containsText(`${kind}.`) }),
    ...(outcome && { outcome }),
    ...(on && { siteId: on === NO_SITE ? null : on }),
    ...(target && { target }),
    ...(cursor && { id: { lt: cursor } }),
    createdAt: {
      ...(from && { gte: new Date(from) }),
      ...(to && { lte: new Date(Date.parse(to) + DAY_MS - 1) }),
    },
  };
}

/** Newest first. Addresses are masked for a reader who may not read them in reports. */
export async function listEvents(
  auth: Auth,
  query: EventQuery,
): Promise<{ events: AuditEvent[]; nextCursor: number | null }> {
  await auth.authorize("auditEvent.list");
  const where = { AND: [auth.scope("auditEvent.show"), filtersOf(auth, query)] };
  const { data, nextCursor } = await readPage(
    (take) => db().auditEvent.findMany({ where, orderBy: { id: "desc" }, take }),
    ({ id }) => id,
  );
  return {
    events: data.map((event) => (auth.can("auditEvent.readAddress", event) ? event : maskedOf(event))),
    nextCursor,
  };
}
