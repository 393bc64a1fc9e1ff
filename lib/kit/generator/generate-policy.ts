import { existsSync } from "node:fs";
import { mkdir, writeFile } from "node:fs/promises";
import { dirname, join, resolve } from "node:path";
import { parsePolicyName } from "./policy-name.ts";
import { baseTemplate, policyTemplate, testTemplate } from "./templates.ts";

/** Paths relative to `cwd`. */
export interface Generated {
  created: string[];
  /** Already there, and left as they were. */
  kept: string[];
}

/** Writes a policy, its test, and the base policy if there is none. */
export async function generatePolicy(name: string, { cwd }: { cwd: string }): Promise<Generated> {
  const parsed = parsePolicyName(name);
  const folder = existsSync(join(cwd, "src", "app")) ? "src/policies" : "policies";
  const kit = hasKit(resolve(cwd)) ? "@doorward/kit" : "doorward";
  const files = {
    [`${folder}/application.ts`]: baseTemplate(kit),
    [`${folder}/${parsed.path}.ts`]: policyTemplate(parsed, kit),
    [`${folder}/${parsed.path}.test.ts`]: testTemplate(parsed, kit),
  };
  const result: Generated = { created: [], kept: [] };
  for (const [path, text] of Object.entries(files)) {
    result[(await create(join(cwd, path), text)) ? "created" : "kept"].push(path);
  }
  return result;
}

function hasKit(folder: string): boolean {
  if (existsSync(join(folder, "node_modules/@doorward/kit"))) return true;
  return dirname(folder) !== folder && hasKit(dirname(folder));
}

async function create(path: string, text: string): Promise<boolean> {
  await mkdir(dirname(path), { recursive: true });
  try {
    await writeFile(path, text, { flag: "wx" });
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}
