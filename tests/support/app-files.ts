import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";

const APP = resolve(import.meta.dirname, "../../app");

export function filesNamed(pattern: RegExp) {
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
