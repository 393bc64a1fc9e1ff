import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import globals from "globals";
import tseslint from "typescript-eslint";

/** An import of one of these top-level folders, by alias or by climbing out of the importing folder. */
const folders = (...names) => ({
  regex: `^(@/|(\\.\\./){2,})(${names.join("|")})(/|$)|^\\.\\./(${names.map((name) => name.replace("lib/", "")).join("|")})/`,
  message: "Imports point one way: app, lib/cli, lib/server → features → policies → lib/kit/policy.",
});
const prisma = {
  regex: "^(@prisma/|pg$|better-sqlite3$|@/lib/db(/|$))",
  allowTypeImports: true,
  message: "Only features and lib/db touch Prisma. Call an operation.",
};
const restrict = (files, ...patterns) => ({
  files,
  rules: { "no-restricted-imports": ["error", { patterns }] },
});

const entryPoints = ["app", "components", "lib/cli", "lib/server"];
const features = ["lib/spam", "lib/identity"];
const shared = ["lib/audit", "lib/mail"];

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

  restrict(["app/**", "components/**", "lib/cli/**"], prisma),
  restrict(["lib/server/**"], folders("app", "components", "lib/cli")),
  restrict(["lib/spam/**", "lib/identity/**"], folders(...entryPoints)),
  restrict(["lib/audit/**", "lib/mail/**"], folders(...entryPoints, ...features)),
  restrict(["policies/**"], folders(...entryPoints, ...features, ...shared), prisma),
  restrict(
    ["lib/db/**", "lib/config/**", "lib/address/**", "lib/errors/**"],
    folders(...entryPoints, ...features, ...shared, "policies"),
  ),
  restrict(["lib/kit/**"], {
    regex:
      "^(@/|@prisma/|(\\.\\./)+(app|components|policies|lib|address|spam|identity|audit|mail|db|errors|server|cli)/)",
    message: "lib/kit imports nothing from the rest of the project.",
  }),
  restrict(["lib/kit/policy/*"], { regex: "^(?!\\./)", message: "lib/kit/policy imports nothing at all." }),
  restrict(["lib/kit/policy/*/**"], {
    regex: "^(?!\\.\\.?/)|^\\.\\./\\.\\./",
    message: "lib/kit/policy imports nothing at all.",
  }),
);
