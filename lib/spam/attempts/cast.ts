import { formatNetwork, type Network } from "@/lib/address";
import type { Watch } from "@/lib/db";
import { CAST, type Event, type EventFields, keptFields } from "@/lib/events";

/** One attempt, on its way to be counted. */
export interface Cast {
  watch: Watch;
  address: Network;
  abuserId?: string | undefined;
  meta?: unknown;
  /** Of the event behind it. An attempt that named its watch has no kind. */
  kind?: string | undefined;
  fields?: EventFields | undefined;
  /** When it was made, if not now. */
  at?: number | undefined;
}

/** The attempt as evidence. */
export function eventOf({ kind = CAST, address, fields = {} }: Cast, at: number): Event {
  return { kind, ip: formatNetwork(address), at: new Date(at).toISOString(), ...keptFields(fields) };
}
