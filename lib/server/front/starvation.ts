import { readFileSync } from "node:fs";

/**
 * How long a process's main thread has been ready to run while others had the processors. Only Linux tells.
 * Elsewhere, and for a process that has gone, it is 0.
 */
export function starvedMs(pid: number | undefined): number {
  try {
    return Number(readFileSync(`/proc/${pid}/schedstat`, "utf8").split(" ")[1]) / 1e6 || 0;
  } catch {
    return 0;
  }
}
