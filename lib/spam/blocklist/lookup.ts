import type { Network } from "@/lib/address";
import { inFront } from "@/lib/runtime/in-front";
import { blocklistSlot } from "./blocklist";
import { rulebookSlot } from "./rulebook";

export interface Block {
  /** The report's id. */
  id: number;
  /** Infinity: until cleared. */
  expiresAt: number;
}

export function isAllowed(siteId: string, address: Network, now: number): boolean {
  return rulebookSlot.get().site(siteId).allowed.has(address, now);
}

/** What blocks an address on a site, from memory alone. An allow rule beats every report. */
export function findBlock(siteId: string, address: Network, now: number = Date.now()): Block | null {
  if (isAllowed(siteId, address, now)) return null;
  return blocklistSlot.get().index(siteId)?.find(address, now) ?? null;
}

/** `findBlock` for a page, a route or a job, whose process holds no block list. */
export const lookUpBlock = inFront("look up a block", (siteId: string, address: Network) =>
  findBlock(siteId, address),
);

/** What a blocked visitor is given to quote. */
export function referenceOf(reportId: number): string {
  return `R-${reportId}`;
}
