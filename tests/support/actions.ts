import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { type RequestOptions, send } from "./http";

const MANIFEST = resolve(import.meta.dirname, "../../dist/web/.next/server/server-reference-manifest.json");

/** Every server action of the production build, by its exported name, with a page that has it. */
function builtActions() {
  const entries = Object.entries<{ exportedName: string; workers: object }>(
    JSON.parse(readFileSync(MANIFEST, "utf8")).node,
  );
  return new Map(
    entries.map(([id, { exportedName, workers }]) => {
      const page = Object.keys(workers)[0]!
        .replace(/^app|\/\([^)]+\)|\/page$/g, "")
        .replace(/\[\w+\]/g, "1");
      return [exportedName, { id, page }];
    }),
  );
}

/** Calls a server action as a browser would, with no button in between, and gives its result. */
export async function callAction(
  origin: string,
  name: string,
  input: unknown,
  options: RequestOptions & { page?: string } = {},
) {
  const { id, page } = builtActions().get(name)!;
  const { status, text } = await send(origin, options.page ?? page, {
    ...options,
    body: JSON.stringify([input]),
    headers: {
      origin,
      "next-action": id,
      "content-type": "text/plain",
      accept: "text/x-component",
      ...options.headers,
    },
  });
  const result = /^\w+:(\{"ok":.*)$/m.exec(text)?.[1];
  if (!result) throw new Error(`${name} gave no result (${status}): ${text.slice(0, 200)}`);
  return JSON.parse(result);
}
