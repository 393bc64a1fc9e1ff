import { UnavailableError } from "@/lib/errors";
import { type BlockRow, blocksQuery } from "./blocks";
import { type Client, type Driver, TRANSACTION_LIMIT_MS, WRITE_WAIT_MS } from "./driver";
import { PrismaClient } from "./generated/postgresql/client";
import { recordAttempts } from "./postgres-attempts";
import { patiently, sayingSo, withConnection } from "./postgres-connect";
import { openPool } from "./postgres-pool";
import { migratePostgres, writeLock } from "./postgres-schema";
import { AnyYearAdapter } from "./postgres-times";
import { faultOf, READ_ONLY } from "./storage-faults";
import { WriteTurns } from "./write-turns";

// An instance that freezes inside a transaction must not keep the write lock from the others. The limits are set
// for each transaction and not for the session, which a pooler would hand on to someone else.
const LIMITS = ["idle_in_transaction_session_timeout", "lock_timeout"]
  .map((name) => `set_config('${name}', '${WRITE_WAIT_MS}', true)`)
  .join(", ");

export async function openPostgres(url: string, deadlineMs: number): Promise<Driver> {
  const target = await withConnection(url, async (connection, target) => {
    await sayingSo(migratePostgres(connection, target.schema), "to migrate");
    return target;
  });
  const { pool, answering, renew, close } = openPool(target, deadlineMs);
  await patiently(answering, "to answer within DOORWARD_DEADLINE").catch(async () => {
    await close();
    throw new UnavailableError(`The database never answered within DOORWARD_DEADLINE, ${deadlineMs} ms.`);
  });
  const client = new PrismaClient({ adapter: new AnyYearAdapter(pool, { schema: target.schema }) });
  const begin = `SELECT ${LIMITS}, ${writeLock(target.schema)}`;
  // A session stays read-only, or on what is now a standby, after new ones can write again.
  const renewIfReadOnly = async (error: unknown): Promise<never> => {
    if (faultOf(error) === READ_ONLY) await renew();
    throw error;
  };
  // Writers wait here and not in the database, where each would hold one of the pool's connections.
  const writes = new WriteTurns();

  return {
    provider: "postgresql",
    reader: client as unknown as Client,
    writes,
    write(work) {
      const until = performance.now() + WRITE_WAIT_MS;
      return writes.run(() => {
        if (performance.now() > until) throw new UnavailableError("The database is not taking writes.");
        return client
          .$transaction(
            async (tx) => {
              await tx.$executeRawUnsafe(begin);
              return work(tx as unknown as Client);
            },
            // At a stricter level it would read as of before it had the lock.
            { timeout: TRANSACTION_LIMIT_MS, maxWait: WRITE_WAIT_MS, isolationLevel: "ReadCommitted" },
          )
          .catch(renewIfReadOnly);
      });
    },
    recordAttempts: (attempts) => recordAttempts(pool, attempts),
    async readBlocks(selection) {
      const { text, values } = blocksQuery("postgresql", selection);
      return (await pool.query<BlockRow>({ text, values, rowMode: "array" })).rows;
    },
    async close() {
      await writes.run(() => client.$disconnect());
      await close();
    },
  };
}
