import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { run, step } from "./steps.mjs";

/** npm's own record of what it has put in node_modules. */
const INSTALLED = "node_modules/.package-lock.json";

/** @typedef {Record<string, { version?: string, integrity?: string, optional?: boolean }>} Packages */

/**
 * Installs the packages of the lock file, unless they are there.
 * @returns {Promise<void>}
 */
export function install() {
  return step("check the packages", { inputs: ["package-lock.json"], output: INSTALLED }, () => {
    if (matchesLockFile() && sqliteLoads()) return;
    console.error("doorward: install…");
    // The caller builds what it needs next, so the `prepare` script need not.
    npm(["ci", "--include=dev", "--no-audit", "--no-fund"], { DOORWARD_SKIP_PREPARE: "1" });
  });
}

/**
 * @param {string[]} args
 * @param {Record<string, string>} env
 * @returns {void}
 */
function npm(args, env) {
  const cli = process.env.npm_execpath;
  if (cli?.endsWith("npm-cli.js")) run(process.execPath, [cli, ...args], env);
  else run("npm", args, env);
}

/**
 * @param {string} file
 * @returns {Packages}
 */
function packagesIn(file) {
  /** @type {unknown} */
  const lock = JSON.parse(readFileSync(file, "utf8"));
  return /** @type {{ packages: Packages }} */ (lock).packages;
}

/** @returns {boolean} */
function matchesLockFile() {
  if (!existsSync(INSTALLED)) return false;
  const installed = packagesIn(INSTALLED);
  return Object.entries(packagesIn("package-lock.json")).every(([path, wanted]) => {
    const found = installed[path];
    // The root is not in npm's record, and optional packages are mostly for other platforms.
    if (!found) return path === "" || wanted.optional === true;
    return found.version === wanted.version && found.integrity === wanted.integrity;
  });
}

/** @returns {boolean} False after `--ignore-scripts`, or when it was compiled for another version of Node. */
function sqliteLoads() {
  return spawnSync(process.execPath, ["-e", 'require("better-sqlite3")(":memory:")']).status === 0;
}
