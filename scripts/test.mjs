// npm test: installs, builds, and runs vitest and Playwright against the production build.
import { spawnSync } from "node:child_process";
import { ensureChromium } from "./browser.mjs";
import { build } from "./build.mjs";
import { install } from "./install.mjs";

await install();
await build();
const env = { ...process.env, CHROMIUM_PATH: await ensureChromium() };

/** @type {(...args: string[]) => boolean} */
const passes = (...args) => spawnSync(process.execPath, args, { stdio: "inherit", env }).status === 0;

const results = [
  passes("node_modules/vitest/vitest.mjs", "run", "--coverage"),
  passes("node_modules/@playwright/test/cli.js", "test"),
  passes("--import", "tsx", "tests/support/report-skips.ts"),
];
process.exitCode = results.every(Boolean) ? 0 : 1;
