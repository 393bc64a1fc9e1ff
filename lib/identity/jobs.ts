import { type Job, MINUTE, SECOND } from "@/lib/runtime/job";
import { keyringSlot } from "./keys/keyring";
import { pruneSessions } from "./sign-in/sessions";

export const identityJobs: Job[] = [
  { name: "save key uses", everyMs: 5 * SECOND, run: () => keyringSlot.get().saveUses() },
  { name: "prune sessions", everyMs: 60 * MINUTE, run: pruneSessions },
];
