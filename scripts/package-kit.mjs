// Makes dist/kit a package of its own, @doorward/kit, with no dependency and with its manual.
import { copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, posix } from "node:path";
import { filesIn } from "./steps.mjs";

const KIT = "dist/kit";
const README = "docs/kit.md";
const MANUAL = [README, "docs/policies", "docs/protecting-an-application.md"];

export const KIT_INPUTS = [...MANUAL, "package.json", "LICENSE", "scripts/package-kit.mjs"];

/** @returns {Promise<void>} */
export async function packageKit() {
  await bundleJose();
  copyFileSync("LICENSE", `${KIT}/LICENSE`);
  writeManual();
  writeFileSync(`${KIT}/package.json`, `${JSON.stringify(manifest(), null, 2)}\n`);
}

/** @returns {Promise<void>} */
async function bundleJose() {
  const esbuild = await import("esbuild");
  await esbuild.build({
    entryPoints: ["lib/kit/oidc/jose.ts"],
    outfile: `${KIT}/oidc/jose.js`,
    bundle: true,
    format: "esm",
    platform: "neutral",
    banner: {
      js: `/*! jose, https://github.com/panva/jose\n\n${readFileSync("node_modules/jose/LICENSE.md", "utf8")}*/`,
    },
  });
}

/** @returns {object} Doorward's own, less the server. */
function manifest() {
  /** @type {unknown} */
  const parsed = JSON.parse(readFileSync("package.json", "utf8").replaceAll(`./${KIT}/`, "./"));
  const { version, license, type, engines, exports, peerDependencies, peerDependenciesMeta } =
    /** @type {Record<string, object>} */ (parsed);
  return {
    name: "@doorward/kit",
    version,
    description:
      "Typed policies that give the check, the database filter and can() in React, and Doorward's client.",
    license,
    type,
    engines,
    exports: { ...exports, ".": undefined },
    files: ["*", "!config"],
    peerDependencies,
    peerDependenciesMeta,
  };
}

/** @returns {void} */
function writeManual() {
  rmSync(`${KIT}/docs`, { recursive: true, force: true });
  const pages = MANUAL.flatMap(filesIn).map((page) => page.replaceAll("\\", "/"));
  /** @type {(page: string) => string} */
  const placeOf = (page) => (page === README ? "README.md" : page);

  for (const page of pages) {
    /** @type {(link: string, label: string, path: string, anchor?: string) => string} */
    const relink = (_link, label, path, anchor = "") => {
      const target = posix.join(posix.dirname(page), path);
      if (!pages.includes(target)) return `${label} (in Doorward's repository, \`${target}\`)`;
      return `[${label}](${posix.relative(posix.dirname(placeOf(page)), placeOf(target))}${anchor})`;
    };
    const text = readFileSync(page, "utf8")
      .replace(/(?<=["`])doorward\/(?=\w+["`])/g, (name) => (page === README ? name : "@doorward/kit/"))
      .replace(/\[([^\]\n]+)\]\(([^):#\s]+)(#[^)]*)?\)/g, relink);
    mkdirSync(dirname(`${KIT}/${placeOf(page)}`), { recursive: true });
    writeFileSync(`${KIT}/${placeOf(page)}`, text);
  }
}
