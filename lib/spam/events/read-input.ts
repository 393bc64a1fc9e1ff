// Attempts and events are read by hand, since a schema would cost the gate process more than counting them does.
// What is not in its usual form goes to the shared fields, which tidy it or name the fault.
import type { z } from "zod";
import { type Network, parseAddress } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { InputError, isInputError } from "@/lib/errors";
import type { EventFields } from "@/lib/events";
import { MINUTE } from "@/lib/runtime/job";
import { raiseWarning } from "@/lib/runtime/warnings";
import { EVENT_KIND, eventKind } from "../watches/watch-input";

const ISO_TIME = /^\d{4}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:?\d\d)$/i;

export interface PostedEvent {
  kind: string;
  address: Network;
  /** Left out for now. */
  at: number | undefined;
  fields: EventFields;
}

export interface CastInput extends Omit<PostedEvent, "kind" | "fields"> {
  site: string | undefined;
  watch: string | undefined;
  abuserId: string | undefined;
  meta: unknown;
  fields: EventFields | undefined;
}

export function readCast(cast: Record<string, unknown>): CastInput {
  const { at, fields } = readCastEvent(cast);
  return {
    address: readAddress(cast.ip),
    site: readOptional("site", cast.site, field.slug, field.SLUG),
    watch: readOptional("watch", cast.watch, field.slug, field.SLUG),
    abuserId: readOptional("abuserId", cast.abuserId, abuserId, /^[\w@.-]{1,200}$/) || undefined,
    meta: readMeta(cast.meta),
    at,
    fields,
  };
}

/** An application may send fields of its own under these names. Its attempt counts without them. */
function readCastEvent(cast: Record<string, unknown>): Pick<CastInput, "at" | "fields"> {
  try {
    return { at: readTime(cast.at), fields: readFields(cast) };
  } catch (error) {
    if (!isInputError(error)) throw error;
    raiseWarning({
      part: `attempt field ${error.field}`,
      message: `Attempts are counted without a field that cannot be read. ${error.message}.`,
      advice: "Correct that field in the application that sends them, or leave it out.",
      lapsesMs: 60 * MINUTE,
    });
    return readCastEvent({ ...cast, [error.field]: undefined });
  }
}

const abuserId = field.text(200);

function readOptional(
  name: string,
  given: unknown,
  schema: z.ZodType<string>,
  usual: RegExp,
): string | undefined {
  if (given === undefined || given === null || given === "") return undefined;
  return typeof given === "string" && usual.test(given) ? given : field.parseInput(schema, given, () => name);
}

function readAddress(ip: unknown): Network {
  return (
    (typeof ip === "string" ? parseAddress(ip) : null) ?? field.parseInput(field.address, ip, () => "ip")
  );
}

function readMeta(meta: unknown): unknown {
  try {
    if (meta === undefined || Buffer.byteLength(JSON.stringify(meta)) <= 2048) return meta;
  } catch {
    // Nested too deeply for the stack.
  }
  throw new InputError("meta", "must be at most 2 KB of JSON");
}

/** Throws an `InputError` that names the first bad field. Null stands for a field that is left out. */
export function readEvent(given: unknown): PostedEvent {
  if (typeof given !== "object" || given === null || Array.isArray(given))
    throw new InputError("event", "must be a JSON object");
  const event = given as Record<string, unknown>;
  const { kind, ip } = event;
  return {
    kind:
      typeof kind === "string" && EVENT_KIND.test(kind)
        ? kind
        : field.parseInput(eventKind, kind, () => "kind"),
    address: readAddress(ip),
    at: readTime(event.at),
    fields: readFields(event) ?? {},
  };
}

/** A time in the future is now. */
function readTime(at: unknown): number | undefined {
  if (at === undefined || at === null) return undefined;
  const time = typeof at === "string" && ISO_TIME.test(at) ? Date.parse(at) : NaN;
  if (Number.isNaN(time))
    throw new InputError("at", "must be a time with its zone, such as 2026-03-04T10:00:01Z");
  return time < Date.now() ? time : undefined;
}

/** Undefined when there is none. Any text will do: a visitor must not slip by with a character or a length. */
function readFields({
  method,
  host,
  path,
  status,
  userAgent,
  user,
  line,
}: Record<string, unknown>): EventFields | undefined {
  if ((method ?? host ?? path ?? status ?? userAgent ?? user ?? line ?? null) === null) return undefined;
  return {
    method: readText("method", method),
    host: readText("host", host),
    path: readText("path", path),
    status: readStatus(status),
    userAgent: readText("userAgent", userAgent),
    user: readText("user", user),
    line: readText("line", line),
  };
}

function readText(name: string, given: unknown): string | undefined {
  if (typeof given === "string" || typeof given === "number") return String(given);
  if (given === undefined || given === null) return undefined;
  throw new InputError(name, "must be text");
}

const statusCode = field.integer(0, 999);

function readStatus(given: unknown): number | undefined {
  if (given === undefined || given === null) return undefined;
  const usual = typeof given === "number" && Number.isInteger(given) && given >= 0 && given <= 999;
  return usual ? given : field.parseInput(statusCode, given, () => "status");
}
