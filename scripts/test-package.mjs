// npm run test:package [-- FILE]: packs the checkout and tries the package in folders outside it.
import { spawnSync } from "node:child_process";
import { ensureChromium } from "./browser.mjs";
import { build } from "./build.mjs";
import { install } from "./install.mjs";

await install();
await build();
const env = { ...process.env, CHROMIUM_PATH: await ensureChromium() };
const args = [
  "node_modules/@playwright/test/cli.js",
  "test",
  "-c",
  "tests/package",
  ...process.argv.slice(2),
];
process.exitCode = spawnSync(process.execPath, args, { stdio: "inherit", env }).status ?? 1;
