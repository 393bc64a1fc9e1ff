// Many reports in one statement. They travel as one JSON text, since Prisma takes far longer to build and read
// a row than the database does to store it. Times are milliseconds since 1970.
import { type Client, driverSlot } from "./index";

export interface NewReport {
  watch: string;
  source: string;
  ip: string;
  maskedIp: string;
  rangeKey: string;
  abuserId: string | null;
  counter: number;
  status: string;
  enforced: boolean;
  reason: string | null;
  createdAt: number;
  expiresAt: number | null;
  endedAt: number | null;
}

export interface KnownReport extends Pick<
  NewReport,
  "rangeKey" | "watch" | "status" | "enforced" | "createdAt" | "expiresAt"
> {
  id: number;
  importId: number | null;
}

const INTO = `INSERT INTO "SpamReport" ("siteId", "importId", "watch", "source", "ip", "maskedIp", "rangeKey",
  "abuserId", "counter", "status", "open", "enforced", "reason", "createdAt", "expiresAt", "endedAt")`;

const timeAt = (index: number): string =>
  `timestamp 'epoch' + (value->>${index})::bigint * interval '1 millisecond'`;

const INSERT = {
  sqlite: `${INTO} SELECT ?, ?, value->>0, value->>1, value->>2, value->>3, value->>4, value->>5, value->>6,
    value->>7, nullif(value->>7 = 'active', 0), value->>8, value->>9, value->>10, value->>11, value->>12
    FROM json_each(?)`,
  postgresql: `${INTO} SELECT $1, $2::int, value->>0, value->>1, value->>2, value->>3, value->>4, value->>5,
    (value->>6)::int, value->>7, nullif(value->>7 = 'active', false), (value->>8)::boolean, value->>9,
    ${timeAt(10)}, ${timeAt(11)}, ${timeAt(12)}
    FROM jsonb_array_elements($3::text::jsonb)`,
};

export async function insertReports(
  tx: Client,
  batch: { id: number; siteId: string },
  reports: NewReport[],
): Promise<void> {
  if (reports.length === 0) return;
  const rows = reports.map((report) => [
    report.watch,
    report.source,
    report.ip,
    report.maskedIp,
    report.rangeKey,
    report.abuserId,
    report.counter,
    report.status,
    report.enforced,
    report.reason,
    report.createdAt,
    report.expiresAt,
    report.endedAt,
  ]);
  await tx.$executeRawUnsafe(INSERT[driverSlot.get().provider], batch.siteId, batch.id, JSON.stringify(rows));
}

const SET_ENDS = {
  sqlite: `UPDATE "SpamReport" SET "expiresAt" = value->>1 FROM json_each(?) WHERE "SpamReport"."id" = value->>0`,
  postgresql: `UPDATE "SpamReport" SET "expiresAt" = ${timeAt(1)}
    FROM jsonb_array_elements($1::text::jsonb) WHERE "id" = (value->>0)::int`,
};

export async function setEnds(tx: Client, reports: Pick<KnownReport, "id" | "expiresAt">[]): Promise<void> {
  if (reports.length === 0) return;
  const rows = reports.map(({ id, expiresAt }) => [id, expiresAt]);
  await tx.$executeRawUnsafe(SET_ENDS[driverSlot.get().provider], JSON.stringify(rows));
}

const FIND = {
  sqlite: `SELECT json_group_array(json_array("report"."id", "rangeKey", "watch", "status", "enforced",
      "createdAt", "expiresAt", "importId")) AS "rows"
    FROM json_each(?) AS "asked" CROSS JOIN "SpamReport" AS "report"
    WHERE "siteId" = ? AND "rangeKey" = "asked"."value"
      AND coalesce("importId", 0) NOT IN (SELECT value FROM json_each(?))`,
  // An import outgrows the table's statistics. The ORDER BY keeps the planner to one index lookup for each range.
  postgresql: `SELECT coalesce(json_agg(json_build_array("id", "rangeKey", "watch", "status", "enforced",
      round(extract(epoch FROM "createdAt") * 1000), round(extract(epoch FROM "expiresAt") * 1000), "importId")), '[]')::text AS "rows"
    FROM json_array_elements_text($1::text::json) AS "asked", LATERAL (
      SELECT * FROM "SpamReport" WHERE "siteId" = $2 AND "rangeKey" = "asked"."value" ORDER BY "watch"
    ) AS "report"
    WHERE NOT $3::text::jsonb @> to_jsonb(coalesce("importId", 0))`,
};

type Found = [number, string, string, string, boolean | number, number, number | null, number | null];

/** Every report of a site on exactly these ranges, ended ones too, but for those of the named imports. */
export async function reportsOnRanges(
  client: Client,
  siteId: string,
  rangeKeys: string[],
  exceptImports: number[],
): Promise<KnownReport[]> {
  const [{ rows }] = await client.$queryRawUnsafe<[{ rows: string }]>(
    FIND[driverSlot.get().provider],
    JSON.stringify(rangeKeys),
    siteId,
    JSON.stringify(exceptImports),
  );
  return (JSON.parse(rows) as Found[]).map(
    ([id, rangeKey, watch, status, enforced, createdAt, expiresAt, importId]) => ({
      id,
      importId,
      rangeKey,
      watch,
      status,
      enforced: Boolean(enforced),
      createdAt,
      expiresAt,
    }),
  );
}
