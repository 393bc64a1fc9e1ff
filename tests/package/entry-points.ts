import { readFileSync, rmSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect } from "@playwright/test";
import ts from "typescript";
import { root, run } from "./outside";

/** A function of each entry point. */
const SAMPLES: Record<string, string> = {
  doorward: "defineConfig",
  policy: "definePolicy",
  react: "useCan",
  next: "createGuards",
  client: "createClient",
  testing: "accessTable",
  oidc: "createTokenVerifier",
  drizzle: "toDrizzle",
};
const sampleOf = (name: string) => SAMPLES[basename(name)];

export function entryPointsOf(name: "doorward" | "@doorward/kit") {
  const manifest = join(root, name === "doorward" ? "." : "dist/kit", "package.json");
  return Object.keys(JSON.parse(readFileSync(manifest, "utf8")).exports)
    .filter((path) => path !== "./package.json")
    .map((path) => name + path.slice(1));
}

const importsOf = (names: string[]) =>
  names.map((name) => `import { ${sampleOf(name)} } from "${name}";\n`).join("");

/** Imports them in plain Node, and gives the URL of every module that an import led to. */
export async function expectEntryPointsToLoad(folder: string, names: string[]) {
  const hooks = `import { writeSync } from "node:fs";
    export async function resolve(specifier, context, next) {
      const found = await next(specifier, context);
      writeSync(1, found.url + "\\n");
      return found;
    }`;
  const dataUrl = (code: string) => `data:text/javascript,${encodeURIComponent(code)}`;
  const watch = `import { register } from "node:module"; register(${JSON.stringify(dataUrl(hooks))});`;
  const script = `${importsOf(names)}console.log(${names.map((name) => `typeof ${sampleOf(name)}`).join()});`;
  const lines = (
    await run(folder, "node", ["--import", dataUrl(watch), "--input-type=module", "-e", script])
  ).split("\n");
  expect(lines.pop()).toBe(names.map(() => "function").join(" "));
  return lines;
}

/** What the compiler finds wrong in an importing file and in the package's own declarations. */
export function typeProblems(folder: string, names: string[], resolution: "bundler" | "nodenext") {
  const probe = join(folder, "probe.mts");
  // Only a real type refuses this, and `any` would not.
  const misuses = names.map((name) => `// @ts-expect-error\n${sampleOf(name)} satisfies number;\n`);
  writeFileSync(probe, importsOf(names) + misuses.join(""));
  const module = resolution === "bundler" ? "esnext" : "nodenext";
  // Only the folder's own global types, and none of the checkout's.
  const globals = { types: ["*"], typeRoots: ["node_modules/@types"] };
  const settings = { module, moduleResolution: resolution, target: "es2022", strict: true, ...globals };
  const program = ts.createProgram([probe], ts.convertCompilerOptionsFromJson(settings, folder).options);
  rmSync(probe);
  return program
    .getSourceFiles()
    .filter(({ fileName }) => fileName === probe || /\/node_modules\/@?doorward\//.test(fileName))
    .flatMap((file) => program.getSemanticDiagnostics(file))
    .map(
      ({ file, messageText }) => `${file?.fileName}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`,
    );
}
