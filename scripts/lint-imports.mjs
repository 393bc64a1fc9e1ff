// Two ESLint rules that hold the layout of docs/architecture.md. Unlike those of the import plugins, they count
// imports of types.
import { existsSync, readFileSync } from "node:fs";
import { dirname, join, relative } from "node:path";
import ts from "typescript";

/** Imports point down this list, or along one line of it. */
const LAYERS = [
  ["app", "components", "lib/cli", "lib/server"],
  ["lib/connect"],
  ["lib/lists"],
  ["lib/logs"],
  ["lib/enforce"],
  ["lib/identity"],
  ["lib/spam"],
  ["lib/sites", "lib/notify", "lib/audit"],
  ["policies"],
  ["lib/db", "lib/config", "lib/runtime"],
  ["lib/events", "lib/address", "lib/text", "lib/errors"],
  ["lib/kit"],
];

const ROOT = join(import.meta.dirname, "..");

/** @typedef {{ target: string, at: number }} Import A file of this project, and where the text names it. */

/**
 * @param {string} file From the project's root, as all paths here.
 * @param {string} text
 * @returns {Import[]}
 */
function importsIn(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const base = fileName.startsWith(".")
      ? join(dirname(file), fileName)
      : /^(@|doorward)\//.test(fileName) && fileName.replace("@/", "").replace(/^doorward/, "lib/kit");
    if (base === false || base.startsWith("lib/db/generated")) return [];
    const candidates = /\.tsx?$/.test(base) ? [base] : [`${base}.ts`, `${base}.tsx`, `${base}/index.ts`];
    const target = candidates.find((path) => existsSync(join(ROOT, path)));
    return target ? [{ target, at: pos }] : [];
  });
}

/** @type {Map<string, { text: string, imports: Import[] }>} */
const known = new Map();

/**
 * @param {string} from
 * @param {string} goal
 * @param {Set<string>} seen
 * @returns {string[] | undefined} A chain of imports that leads from one file to the other.
 */
function chain(from, goal, seen) {
  if (from === goal) return [goal];
  if (seen.has(from)) return undefined;
  seen.add(from);
  const text = readFileSync(join(ROOT, from), "utf8");
  if (known.get(from)?.text !== text) known.set(from, { text, imports: importsIn(from, text) });
  for (const { target } of known.get(from)?.imports ?? []) {
    const rest = chain(target, goal, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

/** @type {(file: string) => number} */
const layerOf = (file) => LAYERS.findIndex((line) => line.some((folder) => file.startsWith(`${folder}/`)));

/**
 * @param {(file: string) => (target: string) => string | undefined} judgeOf Gives what is wrong with an import.
 * @returns {import("eslint").Rule.RuleModule}
 */
function rule(judgeOf) {
  return {
    create: (context) => ({
      Program() {
        const file = relative(ROOT, context.filename);
        const judge = judgeOf(file);
        for (const { target, at } of importsIn(file, context.sourceCode.text)) {
          const message = judge(target);
          if (message) context.report({ message, loc: context.sourceCode.getLocFromIndex(at) });
        }
      },
    }),
  };
}

export default {
  rules: {
    "point-down": rule((file) => (target) => {
      if (layerOf(target) < 0) return `${target} is in no layer. See scripts/lint-imports.mjs.`;
      return layerOf(target) < layerOf(file) ? `Imports point down, and ${target} is above.` : undefined;
    }),
    "no-circle": rule((file) => {
      /** @type {Set<string>} */
      const seen = new Set();
      return (target) => {
        const circle = chain(target, file, seen);
        return circle && `A circle of imports: ${[file, ...circle].join(" → ")}`;
      };
    }),
  },
};
