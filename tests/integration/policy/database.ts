import { execFileSync } from "node:child_process";
import { randomUUID } from "node:crypto";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { PrismaBetterSqlite3 } from "@prisma/adapter-better-sqlite3";
import { PrismaPg } from "@prisma/adapter-pg";
import { buildSync } from "esbuild";
import pg from "pg";
import { drawRows } from "./arbitraries";

export const postgres = process.env.TEST_DATABASE === "postgresql";
const root = join(import.meta.dirname, "../../..");

const tables = [
  `CREATE TABLE "Org" (id INTEGER PRIMARY KEY, suspended BOOLEAN)`,
  `CREATE TABLE "Post" (id INTEGER PRIMARY KEY, "authorId" INTEGER, status TEXT, published BOOLEAN NOT NULL,
     views BIGINT, score ${postgres ? "DOUBLE PRECISION" : "REAL"},
     "archivedAt" ${postgres ? "TIMESTAMP(3)" : "DATETIME"}, price DECIMAL, meta JSONB,
     digest ${postgres ? "BYTEA" : "BLOB"}, "orgId" INTEGER REFERENCES "Org" (id))`,
  `CREATE TABLE "Comment" (slug TEXT PRIMARY KEY, votes INTEGER, "postId" INTEGER NOT NULL REFERENCES "Post" (id) ON DELETE CASCADE)`,
  `CREATE TABLE "Seat" ("teamId" INTEGER, "userId" INTEGER, locked BOOLEAN NOT NULL, PRIMARY KEY ("teamId", "userId"))`,
];

/** An empty database with a real Prisma client, generated from schema.prisma. */
export async function openDatabase() {
  // Under node_modules, where the client finds Prisma's runtime and no other tool looks.
  mkdirSync(join(root, "node_modules/.cache"), { recursive: true });
  const folder = mkdtempSync(join(root, "node_modules/.cache/policy-test-"));
  const { PrismaClient } = await generateClient(folder);
  const name = `policy_${randomUUID().replaceAll("-", "")}`;
  const prisma = new PrismaClient({ adapter: await adapterFor(name, folder) });
  for (const table of tables) await prisma.$executeRawUnsafe(table);

  async function close() {
    await prisma.$disconnect();
    if (postgres) await asSuperuser(`DROP DATABASE ${name} WITH (FORCE)`);
    rmSync(folder, { recursive: true });
  }
  return { prisma, folder, close };
}

/** The same, with random rows. `posts` are read back with their relations. */
export async function openFilledDatabase() {
  const database = await openDatabase();
  const { prisma } = database;
  const rows = drawRows();
  await prisma.org.createMany({ data: rows.orgs });
  await prisma.post.createMany({ data: rows.posts });
  await prisma.comment.createMany({ data: rows.comments });
  const posts = await prisma.post.findMany({
    include: { org: true, comments: true },
    orderBy: { id: "asc" },
  });

  /** Runs `work` in a transaction that is then rolled back. */
  async function trying(work) {
    const undo = new Error("undo");
    let result;
    const run = async (tx) => {
      result = await work(tx);
      throw undo;
    };
    await prisma.$transaction(run, { timeout: 120_000, maxWait: 120_000 }).catch((error) => {
      if (error !== undo) throw error;
    });
    return result;
  }
  return { ...database, posts, trying };
}

function generateClient(folder) {
  const schema = readFileSync(join(import.meta.dirname, "schema.prisma"), "utf8");
  writeFileSync(
    join(folder, "schema.prisma"),
    postgres ? schema.replace('"sqlite"', '"postgresql"') : schema,
  );
  execFileSync(
    process.execPath,
    [join(root, "node_modules/prisma/build/index.js"), "generate", "--schema", "schema.prisma"],
    {
      cwd: folder,
      env: { ...process.env, PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: "1" },
    },
  );
  const outfile = join(folder, "client.mjs");
  buildSync({
    entryPoints: [join(folder, "client/client.ts")],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
  });
  return import(pathToFileURL(outfile).href);
}

async function adapterFor(name, folder) {
  if (!postgres) return new PrismaBetterSqlite3({ url: `file:${join(folder, "test.db")}` });
  await asSuperuser(`CREATE DATABASE ${name}`);
  const url = new URL(process.env.TEST_POSTGRES_URL!);
  url.pathname = name;
  return new PrismaPg({ connectionString: url.href });
}

async function asSuperuser(statement) {
  const client = new pg.Client(process.env.TEST_POSTGRES_URL);
  await client.connect();
  await client.query(statement).finally(() => client.end());
}
