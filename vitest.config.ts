import { defineConfig } from "vitest/config";

const root = import.meta.dirname;

export default defineConfig({
  resolve: {
    alias: [
      { find: /^@\//, replacement: `${root}/` },
      { find: /^doorward$/, replacement: `${root}/lib/kit/config/index.ts` },
      { find: /^doorward\/(\w+)$/, replacement: `${root}/lib/kit/$1/index.ts` },
    ],
  },
  test: {
    testTimeout: 60_000,
    hookTimeout: 120_000,
    coverage: { include: ["lib/kit/policy/**"], reporter: ["text-summary"], thresholds: { branches: 95 } },
    projects: [
      { extends: true, test: { name: "unit", include: ["tests/unit/**/*.test.{ts,tsx}"] } },
      {
        extends: true,
        test: {
          name: "sqlite",
          include: ["tests/integration/**/*.test.ts"],
          env: { TEST_DATABASE: "sqlite" },
        },
      },
    ],
  },
});
