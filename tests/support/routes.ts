import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { HOT_ROUTES } from "@/lib/server/front/hot-routes";

const APP = resolve(import.meta.dirname, "../../app");
const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];

function filesNamed(pattern: RegExp) {
  return readdirSync(APP, { recursive: true, encoding: "utf8" })
    .filter((file) => pattern.test(`/${file}`))
    .map((file) => ({
      path:
        dirname(`/${file}`)
          .replace(/\/\([^)]+\)/g, "")
          .replace(/\[([^\]]+)\]/g, "{$1}") || "/",
      text: readFileSync(join(APP, file), "utf8"),
    }));
}

export const pagePaths = () =>
  filesNamed(/\/page\.tsx$/)
    .map(({ path }) => path)
    .sort();

/** `METHOD /path` for each route handler in app/, and for each route that the front answers itself. */
export function servedRoutes() {
  const handlers = filesNamed(/\/route\.tsx?$/).flatMap(({ path, text }) =>
    METHODS.filter((method) =>
      new RegExp(`export (const |(async )?function |(const )?\\{[^}]*)\\b${method}\\b`).test(text),
    ).map((method) => ({ method, path })),
  );
  const hot = [...HOT_ROUTES]
    .filter(([path]) => !path.endsWith("/"))
    .flatMap(([path, { methods = ["GET"] }]) => methods.map((method) => ({ method, path })))
    .filter(({ method }) => METHODS.includes(method));
  return [...handlers, ...hot]
    .sort((a, b) => (a.path === b.path ? 0 : a.path < b.path ? -1 : 1))
    .map(({ method, path }) => `${method} ${path}`);
}
