import { run, step } from "./steps.mjs";

/**
 * Installs the packages of the lock file, unless that has been done.
 * @param {{ done?: boolean }} [state] `done`: npm has just installed them, so this only takes note.
 * @returns {Promise<void>}
 */
export function install({ done = false } = {}) {
  return step("install", { inputs: ["package-lock.json"], output: "node_modules/.package-lock.json" }, () => {
    if (done) return;
    const args = ["ci", "--include=dev", "--no-audit", "--no-fund"];
    // The caller builds what it needs next, so the `prepare` script need not.
    const env = { DOORWARD_SKIP_PREPARE: "1" };
    const npm = process.env.npm_execpath;
    if (npm?.endsWith("npm-cli.js")) run(process.execPath, [npm, ...args], env);
    else run("npm", args, env);
  });
}
