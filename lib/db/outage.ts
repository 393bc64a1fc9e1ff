/** Prisma's codes for a server that cannot be reached, timed out, closed the connection or has none to spare. */
const PRISMA_CODES = /^P(100[128]|1017|2024|2028|2037)$/;
const CAUSES =
  /ECONNREFUSED|ECONNRESET|ETIMEDOUT|EPIPE|EHOSTUNREACH|ENOTFOUND|Connection terminated|connection error and is not queryable|timeout exceeded when trying to connect|Query read timeout|Can't reach database|terminating connection|statement timeout|the database system is|The database did not answer/;

/** Whether a query failed because the database is away, and not because of what was asked. */
export function isOutage(error: unknown): boolean {
  if (!(error instanceof Error)) return false;
  const { code = "" } = error as { code?: string };
  return PRISMA_CODES.test(code) || CAUSES.test(`${code} ${error.message}`);
}
