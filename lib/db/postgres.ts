import { PrismaPg } from "@prisma/adapter-pg";
import { UnavailableError } from "@/lib/errors";
import { type BlockRow, blocksQuery } from "./blocks";
import { type Client, type Driver, TRANSACTION_LIMIT_MS, WRITE_WAIT_MS } from "./driver";
import { PrismaClient } from "./generated/postgresql/client";
import { recordAttempts } from "./postgres-attempts";
import { openPool } from "./postgres-pool";
import { migratePostgres, WRITE_LOCK } from "./postgres-schema";
import { Queue } from "./queue";

// An instance that freezes inside a transaction must not keep the write lock from the others. The limits are set
// for each transaction and not for the session, which a pooler would hand on to someone else.
const LIMITS = ["idle_in_transaction_session_timeout", "lock_timeout"]
  .map((name) => `set_config('${name}', '${WRITE_WAIT_MS}', true)`)
  .join(", ");

export async function openPostgres(url: string, deadlineMs: number): Promise<Driver> {
  await migratePostgres(url);
  const { pool, close } = openPool(url, deadlineMs);
  const client = new PrismaClient({ adapter: new PrismaPg(pool) });
  // Writers wait here and not in the database, where each would hold one of the pool's connections.
  const writes = new Queue();

  return {
    provider: "postgresql",
    reader: client as unknown as Client,
    write(work) {
      const until = performance.now() + WRITE_WAIT_MS;
      return writes.run(() => {
        if (performance.now() > until) throw new UnavailableError("The database is not taking writes.");
        return client.$transaction(
          async (tx) => {
            await tx.$executeRawUnsafe(`SELECT ${LIMITS}, ${WRITE_LOCK}`);
            return work(tx as unknown as Client);
          },
          { timeout: TRANSACTION_LIMIT_MS, maxWait: WRITE_WAIT_MS },
        );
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
