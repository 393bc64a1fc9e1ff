import { Skip } from "./reading";

export type JsonObject = Record<string, unknown>;

const DEEPEST = 32;
const NOT_JSON = new Skip("The line starts like JSON, but is damaged or cut short.");
const TOO_DEEP = new Skip(`The JSON is nested more than ${DEEPEST} deep.`);

/** Reads a line that starts with `{`. */
export function parseJsonLine(line: string): JsonObject | Skip {
  if (isTooDeep(line)) return TOO_DEEP;
  // Without `escape=json`, nginx writes \x22 for a quote.
  const json = line.includes("\\x")
    ? line.replace(/\\(.)/g, (all, char) => (char === "x" ? "\\u00" : all))
    : line;
  try {
    return JSON.parse(json) as JsonObject;
  } catch {
    return NOT_JSON;
  }
}

function isTooDeep(line: string): boolean {
  let depth = 0;
  let inText = false;
  for (let at = 0; at < line.length && depth <= DEEPEST; at++) {
    const char = line[at];
    if (char === "\\") at++;
    else if (char === '"') inText = !inText;
    else if (inText) continue;
    else if (char === "{" || char === "[") depth++;
    else if (char === "}" || char === "]") depth--;
  }
  return depth > DEEPEST;
}

export function objectIn(value: unknown): JsonObject | undefined {
  return typeof value === "object" && value !== null && !Array.isArray(value)
    ? (value as JsonObject)
    : undefined;
}

export function textIn(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}
