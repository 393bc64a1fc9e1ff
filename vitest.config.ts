import { defineConfig } from "vitest/config";
import { initdb } from "./tests/support/postgres.ts";

const root = import.meta.dirname;

const integration = (database: string, globalSetup: string[] = []) => ({
  extends: true as const,
  test: {
    name: database,
    include: ["tests/integration/**/*.test.ts"],
    // A file such as copy.postgresql.test.ts is for that database alone.
    exclude: [`**/*.${database === "sqlite" ? "postgresql" : "sqlite"}.test.ts`],
    env: { TEST_DATABASE: database },
    globalSetup,
  },
});

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@\//, replacement: `${root}/` },
      { find: /^doorward$/, replacement: `${root}/lib/kit/config/index.ts` },
      { find: /^doorward\/(\w+)$/, replacement: `${root}/lib/kit/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxWorkers: 2,
    globalSetup: ["tests/support/with-redis.ts"],
    coverage: { include: ["lib/kit/policy/**"], reporter: ["text-summary"], thresholds: { branches: 95 } },
    projects: [
      { extends: true, test: { name: "unit", include: ["tests/unit/**/*.test.{ts,tsx}"] } },
      integration("sqlite"),
      ...(initdb ? [integration("postgresql", ["tests/support/with-postgres.ts"])] : []),
    ],
  },
});
