import { z } from "zod";
import { formatNetwork, parseNetwork } from "@/lib/address";
import { idCursor } from "@/lib/config/cursors";
import * as field from "@/lib/config/fields";
import { type AuditEvent, containsText, db, jsonHas, type Prisma } from "@/lib/db";
import { readPage } from "@/lib/db/paging";
import type { Auth } from "@/policies";
import { targetsAbout } from "./about-address";
import { maskedOf } from "./mask";

const DAY_MS = 86_400_000;

/** The value of `on` for the events that belong to no site. No slug can be spelled so. */
export const NO_SITE = "-";

const day = z.iso.date("must be a day such as 2026-01-31");

export const listEventsInput = z.object({
  /** The actor, the action, or an address that the event came from or is about. */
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

/** `partial`: so many reports touch the address that only the latest are searched. */
async function searchFor(
  auth: Auth,
  text: string,
): Promise<{ OR: Prisma.AuditEventWhereInput[]; partial: boolean }> {
  const network = parseNetwork(text);
  if (!network)
    return {
      OR: [{ actor: containsText(text) }, { action: containsText(text) }, { requestId: text }],
      partial: false,
    };
  const { targets, partial } = await targetsAbout(auth, network);
  const ip = formatNetwork(network);
  const named = {
    AND: [auth.scope("auditEvent.readAddress")],
    OR: [{ ip }, { details: jsonHas("range", ip) }],
  };
  return { OR: [{ target: { in: targets } }, named], partial };
}

function filtersOf({ kind, outcome, on, target, from, to, cursor }: EventQuery): Prisma.AuditEventWhereInput {
  return {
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
): Promise<{ events: AuditEvent[]; nextCursor: number | null; partial: boolean }> {
  await auth.authorize("auditEvent.list");
  const { partial, ...search } = query.q ? await searchFor(auth, query.q) : { partial: false };
  const where = { AND: [auth.scope("auditEvent.show"), filtersOf(query), search] };
  const { data, nextCursor } = await readPage(
    (take) => db().auditEvent.findMany({ where, orderBy: { id: "desc" }, take }),
    ({ id }) => id,
  );
  return {
    events: data.map((event) => (auth.can("auditEvent.readAddress", event) ? event : maskedOf(event))),
    nextCursor,
    partial,
  };
}
