import { randomBytes } from "node:crypto";
import { statfs } from "node:fs/promises";
import { settings } from "@/lib/config/settings";
import { UnavailableError } from "@/lib/errors";
import { SECOND } from "@/lib/runtime/job";
import { slot } from "@/lib/runtime/slot";
import { clearWarning, hasWarning, raiseWarning } from "@/lib/runtime/warnings";
import type { Driver } from "./driver";
import { driverSlot } from "./index";
import { DISK_FULL, faultOf, noWrites } from "./storage-faults";

const where = { name: "writeProbe" };
/** SQLite reuses the space of its log, so for a while small writes succeed on a disk that is full. */
const LEAST_FREE_BYTES = 1024 * 1024;
const REFUSED = noWrites("it is locked, or refuses them", "Run `doorward doctor`, which names the cause.");

const lastSlot = slot<{ driver: Driver; endedAt: number; done: Promise<void> }>("write probe");

/** Really writes, and throws if that fails. After a fault it writes much, so that it ends only with room to spare. */
export async function tryWriting(): Promise<void> {
  const driver = driverSlot.get();
  if (driver.provider === "sqlite" && (await isFull(settings().dataDir))) {
    raiseWarning(DISK_FULL);
    throw new UnavailableError(DISK_FULL.message);
  }
  const value = randomBytes(hasWarning("storage") ? 64 * 1024 : 8).toString("hex");
  await driver.write((tx) =>
    tx.setting.upsert({ where, create: { ...where, value }, update: { value }, select: { name: true } }),
  );
}

async function isFull(folder: string): Promise<boolean> {
  const disk = await statfs(folder).catch(() => undefined);
  // Some file systems tell no size.
  if (!disk || disk.blocks === 0) return false;
  return (process.getuid?.() === 0 ? disk.bfree : disk.bavail) * disk.bsize < LEAST_FREE_BYTES;
}

/** Raises or clears the warning. However often it is asked, it writes at most once a second. */
export function probeWrites(): Promise<void> {
  const driver = driverSlot.get();
  const last = lastSlot.peek();
  if (last?.driver === driver && performance.now() - last.endedAt < SECOND) return last.done;
  const probe = { driver, endedAt: Infinity, done: judge() };
  lastSlot.set(probe);
  return probe.done.finally(() => (probe.endedAt = performance.now()));
}

async function judge(): Promise<void> {
  try {
    await tryWriting();
    clearWarning("storage");
  } catch (error) {
    const { cause, message } = error as Error;
    const named = message === DISK_FULL.message || faultOf(cause) !== undefined;
    // A database that does not answer at all has a warning of its own.
    if (!named && !hasWarning("database")) raiseWarning(REFUSED, error);
  }
}
