import { readFileSync, rmSync } from "node:fs";
import { buildWeb } from "./build-web.mjs";
import { KIT_INPUTS, packageKit } from "./package-kit.mjs";
import { generateClients } from "./prisma.mjs";
import { run, step } from "./steps.mjs";

const TOOLS = ["package-lock.json", "tsconfig.json", "scripts/build.mjs"];

/** @returns {Promise<void>} */
export function generate() {
  const inputs = [...TOOLS, "prisma/schema.prisma", "scripts/prisma.mjs"];
  return step("generate the Prisma clients", { inputs, output: "lib/db/generated" }, generateClients);
}

/**
 * Brings dist/ up to date: the kit that other applications import, the command line with the front, and the
 * Next.js application.
 * @returns {Promise<void>}
 */
export async function build() {
  await generate();
  await step(
    "build the kit",
    { inputs: [...TOOLS, "tsconfig.kit.json", "lib/kit"], output: "dist/kit" },
    buildKit,
  );
  await step(
    "package the kit",
    { inputs: [...TOOLS, ...KIT_INPUTS], output: "dist/kit/package.json" },
    packageKit,
  );
  await step(
    "build the command line",
    { inputs: [...TOOLS, "lib", "policies"], output: "dist/cli" },
    buildCli,
  );
  const web = ["app", "components", "lib", "policies", "public", "next.config.mjs", "scripts/build-web.mjs"];
  await step("build the dashboard", { inputs: [...TOOLS, ...web], output: "dist/web" }, buildWeb);
}

/** @returns {void} */
function buildKit() {
  rmSync("dist/kit", { recursive: true, force: true });
  run(process.execPath, ["node_modules/typescript/bin/tsc", "-p", "tsconfig.kit.json"]);
}

/**
 * Before it imports CommonJS, Node scans the source for exports. For these two that is half of a command's own start.
 * @type {import("esbuild").Plugin}
 */
const requireCommonJs = {
  name: "require CommonJS",
  setup(bundler) {
    bundler.onResolve({ filter: /^(commander|ipaddr\.js)$/ }, ({ path, namespace }) =>
      namespace === "file" ? { path, namespace: "required" } : { path, external: true },
    );
    bundler.onLoad({ filter: /./, namespace: "required" }, ({ path }) => ({
      contents: `module.exports = require("${path}");`,
    }));
  },
};

/** @returns {Promise<void>} */
async function buildCli() {
  const esbuild = await import("esbuild");
  /** @type {unknown} */
  const manifest = JSON.parse(readFileSync("package.json", "utf8"));
  rmSync("dist/cli", { recursive: true, force: true });
  await esbuild.build({
    entryPoints: { main: "lib/cli/main.ts", dashboard: "lib/server/dashboard/dashboard.ts" },
    outdir: "dist/cli",
    bundle: true,
    splitting: true,
    platform: "node",
    format: "esm",
    target: "node20",
    // All else is bundled. That is next-auth's cookie code, which as a dependency would ask the host for Next.js.
    external: Object.keys(/** @type {{ dependencies: object }} */ (manifest).dependencies),
    plugins: [requireCommonJs],
    banner: {
      js: 'import { createRequire as toRequire } from "node:module"; const require = toRequire(import.meta.url);',
    },
  });
}
