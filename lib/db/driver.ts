import { slot } from "@/lib/runtime/slot";
import type { AttemptRow } from "./attempts";
import type { BlockRow, BlockSelection } from "./blocks";
import type { Prisma } from "./generated/sqlite/client";
import type { Provider } from "./provider";
import type { WriteTurns } from "./write-turns";

/** Both clients come from one set of models, so the types of one serve for the other. */
export type Client = Prisma.TransactionClient;

/** How long a write waits for its turn. */
export const WRITE_WAIT_MS = 15_000;
export const TRANSACTION_LIMIT_MS = 120_000;

/** All that differs between the databases. */
export interface Driver {
  provider: Provider;
  reader: Client;
  /** Where `write` waits for its turn. */
  writes: WriteTurns;
  /** Runs `work` in a transaction that holds the one write lock of the whole installation. */
  write<T>(work: (tx: Client) => Promise<T>): Promise<T>;
  /** `AttemptStore.record` for many attempts, in order, under one commit. */
  recordAttempts(attempts: AttemptRow[]): Promise<(number | null)[]>;
  readBlocks(selection: BlockSelection): Promise<BlockRow[]>;
  /** Where a long read would stop the event loop: from now on, runs such reads beside it. */
  readInThreads?(): void;
  /** Where commits go to a log first: moves them into the database, so that no commit has to. */
  checkpoint?(): void;
  close(): Promise<void>;
}

export const driverSlot = slot<Driver>("database");
