import type Database from "better-sqlite3";

/** The rows in the table, then how many share a value of the first one, two… columns of the index. */
const SPAM_REPORT_INDEXES = {
  SpamReport_siteId_rangeKey_watch_open_key: "1000000 1000000 2 1 1",
  SpamReport_siteId_status_createdAt_id_idx: "1000000 1000000 500000 2 1",
  SpamReport_siteId_status_counter_id_idx: "1000000 1000000 500000 100000 1",
  SpamReport_siteId_status_rangeKey_id_idx: "1000000 1000000 500000 2 1",
  SpamReport_siteId_createdAt_id_idx: "1000000 1000000 2 1",
  SpamReport_siteId_counter_id_idx: "1000000 1000000 100000 1",
  // Many reports have no expiry, so that is no way to find a few.
  SpamReport_status_expiresAt_idx: "1000000 500000 250000",
  SpamReport_importId_createdAt_idx: "1000000 100000 2",
  SpamReport_endedAt_idx: "1000000 2",
  SpamReport_abuserId_id_idx: "1000000 2 1",
};

/**
 * Without statistics SQLite takes `siteId = ?` to match ten rows, and scans a whole site where it should look up
 * an address. ANALYZE would mend that only after the table had grown, and stops the process while it runs, so
 * the planner is given the shape of a large installation from the start.
 */
export function fixStatistics(connection: Database.Database): void {
  connection.exec("ANALYZE sqlite_schema; DELETE FROM sqlite_stat1");
  const insert = connection.prepare("INSERT INTO sqlite_stat1 VALUES ('SpamReport', ?, ?)");
  for (const [index, statistics] of Object.entries(SPAM_REPORT_INDEXES)) insert.run(index, statistics);
}
