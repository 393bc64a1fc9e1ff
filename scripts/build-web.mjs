import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { filesIn, run } from "./steps.mjs";

/** Only the image optimizer, which is off, would load these native modules. */
const UNUSED = ["node_modules/sharp", "node_modules/@img", "server.js"];

/**
 * Builds the application into dist/web, with the parts of Next.js and React that it runs on.
 * @returns {void}
 */
export function buildWeb() {
  run(process.execPath, ["node_modules/next/dist/bin/next", "build"], {
    NEXT_TELEMETRY_DISABLED: "1",
    NODE_ENV: "production",
  });
  rmSync("dist/web", { recursive: true, force: true });
  // Links are followed, because `npm pack` drops them.
  cpSync(".next/standalone", "dist/web", { recursive: true, dereference: true });
  cpSync(".next/static", "dist/web/.next/static", { recursive: true });
  if (existsSync("public")) cpSync("public", "dist/web/public", { recursive: true });
  for (const path of UNUSED) rmSync(`dist/web/${path}`, { recursive: true, force: true });
  writeFileSync("dist/web/package.json", '{ "private": true }\n');

  // The manifests name the folder of the build. Nothing reads it when serving, and it should not be shipped.
  const here = JSON.stringify(process.cwd()).slice(0, -1);
  for (const file of filesIn("dist/web/.next").filter((name) =>
    /required-server-files\.js(on)?$/.test(name),
  )) {
    writeFileSync(file, readFileSync(file, "utf8").replaceAll(here, '"/doorward'));
  }
}
