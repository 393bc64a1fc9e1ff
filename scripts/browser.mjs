import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { run } from "./steps.mjs";

const NAMES = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"];

/** @returns {string | undefined} `CHROMIUM_PATH`, or else a Chromium on PATH. */
export function findChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  return (
    process.env.CHROMIUM_PATH ||
    NAMES.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync)
  );
}

/** @returns {Promise<string>} The path of a Chromium: one that is there, else Debian's, else Playwright's. */
export async function ensureChromium() {
  if (!findChromium() && process.getuid?.() === 0 && existsSync("/etc/debian_version")) {
    try {
      run("apt-get", ["update", "-qq"]);
      run("apt-get", ["install", "-y", "-qq", "chromium"], { DEBIAN_FRONTEND: "noninteractive" });
    } catch {
      console.error("doorward: apt-get could not install chromium, so Playwright's own is tried.");
    }
  }
  const found = findChromium();
  if (found) return found;
  const own = (await import("@playwright/test")).chromium.executablePath();
  if (!existsSync(own))
    run(process.execPath, ["node_modules/@playwright/test/cli.js", "install", "chromium"]);
  return own;
}
