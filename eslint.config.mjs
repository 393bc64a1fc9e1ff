import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";
import imports from "./scripts/lint-imports.mjs";

const prisma = {
  regex: "^(@prisma/|pg$|better-sqlite3$|@/lib/db(/|$))",
  allowTypeImports: true,
  message: "Only features and lib/db touch Prisma. Call an operation.",
};
const restrict = (files, ...patterns) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

export default defineConfig(
  globalIgnores([
    "**/.next/",
    "**/next-env.d.ts",
    "dist/",
    "coverage/",
    "playwright-report/",
    "test-results/",
    "lib/db/generated/",
  ]),
  js.configs.recommended,
  tseslint.configs.recommendedTypeChecked,
  {
    languageOptions: {
      globals: globals.node,
      parserOptions: { projectService: { allowDefaultProject: ["*.mjs", "*.ts", "bin/*.mjs"] } },
    },
    rules: {
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-misused-promises": "error",
      // Catches `if (decision)` and `where(a) && where(b)`: both are objects, so always truthy.
      "@typescript-eslint/strict-boolean-expressions": [
        "error",
        { allowNullableBoolean: true, allowNullableString: true, allowNullableNumber: true, allowAny: true },
      ],
      "@typescript-eslint/no-unused-vars": ["error", { argsIgnorePattern: "^_", ignoreRestSiblings: true }],
      eqeqeq: "error",
    },
  },
  {
    files: ["examples/**"],
    languageOptions: { parserOptions: { projectService: false, project: "examples/tsconfig.json" } },
  },
  {
    files: ["{app,components,lib,examples}/**/*.tsx", "components/**/*.ts"],
    extends: [reactHooks.configs.flat.recommended],
  },
  {
    // These carry no annotations, so values of unknown type are normal there.
    files: ["tests/**", "*.mjs", "bin/**"],
    rules: Object.fromEntries(
      ["argument", "assignment", "call", "member-access", "return"].map((kind) => [
        `@typescript-eslint/no-unsafe-${kind}`,
        "off",
      ]),
    ),
  },
  // Tests of run-time errors pass what the types forbid.
  { files: ["tests/unit/policy/**"], rules: { "@typescript-eslint/no-explicit-any": "off" } },

  {
    files: ["{app,components,lib,policies}/**/*.{ts,tsx}"],
    plugins: { imports },
    rules: { "imports/point-down": "error", "imports/no-circle": "error" },
  },
  restrict(["app/**", "components/**", "lib/cli/**", "policies/**"], prisma),
  restrict(["lib/server/**"], {
    regex: "^@/(app|components|lib/cli)/",
    message: "The server knows neither the pages nor the command line.",
  }),
  restrict(["lib/kit/**"], {
    regex: "^(@/|@prisma/)",
    message: "lib/kit imports nothing from the rest of the project.",
  }),
  restrict(["lib/kit/policy/*"], { regex: "^(?!\\./)", message: "lib/kit/policy imports nothing at all." }),
  restrict(["lib/kit/policy/*/**"], {
    regex: "^(?!\\.\\.?/)|^\\.\\./\\.\\./",
    message: "lib/kit/policy imports nothing at all.",
  }),
);
