import { statSync } from "node:fs";
import { join, parse, resolve, sep } from "node:path";
import { namesIn, ROTATED } from "./rotated";

const PACKED = /\.(?:gz|bz2|xz|zst|zip)$/;

export function isGlob(source: string): boolean {
  return /[*?]|\[.+\]/.test(source) && !statSync(source, { throwIfNoEntry: false });
}

/** The logs that `*`, `?` and `[…]` match, without the rotated files of those or of the `known` ones. */
export function logsMatching(glob: string, known: Iterable<string>): string[] {
  const whole = resolve(glob);
  const { root } = parse(whole);
  let paths = [root];
  for (const part of whole.slice(root.length).split(sep)) {
    const pattern = /[*?[]/.test(part) ? patternOf(part) : null;
    paths = paths.flatMap((folder) =>
      (pattern ? namesIn(folder).filter((name) => pattern.test(name)) : [part]).map((name) =>
        join(folder, name),
      ),
    );
  }
  const logs = new Set([...paths, ...known]);
  return paths.filter((path) => !PACKED.test(path) && !(ROTATED.test(path) && isRotated(path, logs))).sort();
}

function isRotated(path: string, logs: Set<string>): boolean {
  for (let end = path.search(ROTATED); end < path.length; end++)
    if (logs.has(path.slice(0, end)) && path.slice(end).search(ROTATED) === 0) return true;
  return false;
}

function patternOf(part: string): RegExp {
  const source = part.replace(/\[!?[\w.-]+\]|[^\w]/g, (token) => {
    if (token.length > 1) return token.replace("[!", "[^");
    return token === "*" ? ".*" : token === "?" ? "." : `\\${token}`;
  });
  return new RegExp(`^${source}$`);
}
