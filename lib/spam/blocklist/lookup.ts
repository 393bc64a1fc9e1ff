import type { Network } from "@/lib/address";
import { inFront } from "@/lib/runtime/in-front";
import { findBlock } from "./effective";
import { rulebookSlot } from "./rulebook";

export { type Block, findBlock } from "./effective";

export function isAllowed(siteId: string, address: Network, now: number): boolean {
  return rulebookSlot.get().site(siteId).holes.allow(address, now);
}

/** `findBlock` for a page, a route or a job, whose process holds no block list. */
export const lookUpBlock = inFront("look up a block", (siteId: string, address: Network) =>
  findBlock(siteId, address),
);

/** What a blocked visitor is given to quote. */
export function referenceOf(reportId: number): string {
  return `R-${reportId}`;
}
