import type { Network } from "@/lib/address";
import { slot } from "@/lib/runtime/slot";

/** Where an address is, by the operator's own `.mmdb` files. Null for what they do not say. */
export interface Place {
  /** ISO 3166, such as `DE`. */
  country: string | null;
  asn: number | null;
  asName: string | null;
}

export interface Atlas {
  /** A range is where its first address is. */
  placeOf(network: Network): Place;
  /** Reads again the files that were replaced. Gives what tells this edition of them from others, and their faults. */
  refresh(): { edition: string; faults: string[] };
}

/** Empty without `DOORWARD_GEOIP_DB`. */
export const atlasSlot = slot<Atlas>("atlas");
