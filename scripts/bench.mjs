// npm run bench -- [NAME…]: builds, then runs the rows whose names start with a NAME, or all of them.
import { spawnSync } from "node:child_process";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build } from "./build.mjs";
import { install } from "./install.mjs";

const OUT = "node_modules/.cache/doorward/bench";

await install();
await build();

// Bundled as the server is. A TypeScript loader would wrap every closure, and that would be measured too.
const esbuild = await import("esbuild");
await esbuild.build({
  entryPoints: ["bench/main.ts"],
  outdir: OUT,
  outExtension: { ".js": ".mjs" },
  bundle: true,
  platform: "node",
  format: "esm",
  target: "node20",
  packages: "external",
  // The tests' installation finds the command line from its own folder.
  define: { "import.meta.dirname": JSON.stringify(resolve("tests/support")) },
  plugins: [
    {
      name: "the policy layer as it is published",
      setup(bundler) {
        const path = pathToFileURL("dist/kit/policy/index.js").href;
        bundler.onResolve({ filter: /^doorward\/policy$/ }, () => ({ path, external: true }));
      },
    },
  ],
});
const { status } = spawnSync(process.execPath, [`${OUT}/main.mjs`, ...process.argv.slice(2)], {
  stdio: "inherit",
});
process.exitCode = status ?? 1;
