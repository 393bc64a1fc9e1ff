import { resolve } from "node:path";
import { checkApplication } from "doorward/testing";
import { policies } from "@/policies";

export function checkDoorward() {
  return checkApplication({
    root: resolve(import.meta.dirname, "../.."),
    policies,
    load: (path) => import(path),
    ignore: ["examples", "lib/kit", "lib/db/generated"],
  });
}

/** Every server action, route handler and page, with how it is guarded. */
export const entryPoints = async () => (await checkDoorward()).entryPoints;
