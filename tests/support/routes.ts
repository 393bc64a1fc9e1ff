import { HOT_ROUTES } from "@/lib/server/front/hot-routes";
import { filesNamed } from "./app-files";

const METHODS = ["GET", "POST", "PUT", "PATCH", "DELETE"];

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
