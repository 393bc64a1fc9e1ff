import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { filesIn, run } from "./steps.mjs";

/** Only the image optimizer, which is off, would load these native modules. */
const UNUSED = ["node_modules/sharp", "node_modules/@img", "server.js"];
const BUILD_ONLY = /\.(nft\.json|js\.map)$/;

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
  // The font's licence must travel with its files.
  cpSync("node_modules/@fontsource-variable/inter/LICENSE", "dist/web/.next/static/media/inter-license.txt");
  if (existsSync("public")) cpSync("public", "dist/web/public", { recursive: true });
  for (const path of UNUSED) rmSync(`dist/web/${path}`, { recursive: true, force: true });
  writeFileSync("dist/web/package.json", '{ "private": true }\n');
  for (const file of filesIn("dist/web/.next")) {
    if (BUILD_ONLY.test(file)) rmSync(file);
  }
  removeBuildFolder();
  removeKeys();
}

/**
 * @param {RegExp} names
 * @param {(text: string) => string} change
 * @returns {void}
 */
function rewrite(names, change) {
  for (const file of filesIn("dist/web/.next").filter((name) => names.test(name))) {
    writeFileSync(file, change(readFileSync(file, "utf8")));
  }
}

/**
 * The manifests name the folder of the build. Nothing reads it when serving, and it should not be shipped.
 * @returns {void}
 */
function removeBuildFolder() {
  const here = JSON.stringify(process.cwd()).slice(0, -1);
  rewrite(/required-server-files\.js(on)?$/, (text) => text.replaceAll(here, '"/doorward'));
}

/**
 * Next.js makes keys for each build, and everyone who installs the package would know them. Doorward uses neither
 * draft mode nor actions that close over values. `false` equals no header or cookie, as a missing key would equal a
 * missing header; and with no encryption key such an action throws.
 * @returns {void}
 */
function removeKeys() {
  rewrite(/(prerender-manifest|preview-props)\.json$/, (text) =>
    text.replace(/("previewMode\w+": ?)"\w+"/g, "$1false"),
  );
  rewrite(/server-reference-manifest\.js(on)?$/, (text) =>
    text.replace(/(encryptionKey\\?": ?)\\?"[\w+/=]+\\?"/, "no_$1true"),
  );
}
