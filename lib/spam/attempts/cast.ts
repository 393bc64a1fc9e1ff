import type { Network } from "@/lib/address";
import type { Watch } from "@/lib/db";

/** One attempt, on its way to be counted. */
export interface Cast {
  watch: Watch;
  address: Network;
  abuserId?: string | undefined;
  meta?: unknown;
}
