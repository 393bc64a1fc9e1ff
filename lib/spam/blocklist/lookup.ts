import type { Network } from "@/lib/address";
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

/** What a blocked visitor is given to quote. */
export function referenceOf(reportId: number): string {
  return `R-${reportId}`;
}
