import type { DoorwardConfig } from "@/lib/kit/config";
import { slot } from "@/lib/runtime/slot";

export const deploymentSlot = slot<DoorwardConfig>("configuration");

/** The deployment's `doorward.config.mjs`; empty when there is none. */
export const deployment = deploymentSlot.get;
