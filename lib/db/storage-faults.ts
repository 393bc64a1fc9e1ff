// A database that answers but cannot do its work. Health is public, so these words name no path or host.
import { messageOf, UnavailableError } from "@/lib/errors";
import { SECOND } from "@/lib/runtime/job";
import { raiseWarning, type Warning } from "@/lib/runtime/warnings";

export const RESTORE = 'Restore the latest backup: see "Backup and restore" in docs/deployment.md.';

/** A process that only meets the fault cannot tell when it ends. The one that probes renews the warning. */
export function noWrites(cause: string, advice: string): Warning {
  const message = `The database takes no writes: ${cause}. Existing blocks hold, but nobody new is blocked.`;
  return { part: "storage", message, advice, lapsesMs: 20 * SECOND };
}

export const DISK_FULL = noWrites("its disk is full", "Free some space there. Doorward needs no restart.");
export const READ_ONLY = noWrites(
  "it is read-only",
  "On PostgreSQL, connect to the primary and check `default_transaction_read_only`. On SQLite, check the mount.",
);

/** By PostgreSQL's codes, since its messages may be in another language, and SQLite's messages. */
const FAULTS: [RegExp, Warning][] = [
  [/^(53100|ENOSPC)\b|database or disk is full/, DISK_FULL],
  [/^25006\b|attempt to write a readonly database/, READ_ONLY],
  [
    /^58030\b|disk I\/O error/,
    noWrites("its disk fails, or is full", "Check the disk, its quota and the system's log."),
  ],
  [
    /^XX00[12]\b|database disk image is malformed|file is not a database/,
    { part: "damage", message: "The database is damaged. Existing blocks still hold.", advice: RESTORE },
  ],
];

interface DriverFailure {
  code?: string;
  cause?: { originalCode?: string; originalMessage?: string };
  meta?: { driverAdapterError?: DriverFailure };
}

/** Prisma wraps the driver's error in one or two of its own. */
export function driverCode(error: unknown): string {
  const { meta, cause, code = "" } = Object(error) as DriverFailure;
  return (meta?.driverAdapterError?.cause ?? cause)?.originalCode ?? code;
}

export function faultOf(error: unknown): Warning | undefined {
  // The last line alone: above it Prisma may quote the query, with a user's text in it.
  const text = `${driverCode(error)} ${messageOf(error).trim().split("\n").at(-1)}`;
  return error instanceof Error && "status" in error
    ? undefined
    : FAULTS.find(([pattern]) => pattern.test(text))?.[1];
}

/** Where a query failed by such a fault, raises its warning and gives an error that names it. */
export function namedFault(error: unknown): unknown {
  const fault = faultOf(error);
  if (!fault) return error;
  raiseWarning(fault, error);
  return new UnavailableError(fault.message, { cause: error });
}
