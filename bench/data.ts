import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { createInstallation, type Installation } from "@/tests/support/installation";
import { afterwards } from "./measure";

/** Made up: distinct for n below 2^26, in no order, and scattered over 12.0.0.0/6, where nothing is special. */
export function nthAddress(n: number): string {
  const bits = Math.imul(n, 0x9e3779b1) & 0x3ffffff;
  return [12 + (bits >> 24), (bits >> 16) & 255, (bits >> 8) & 255, bits & 255].join(".");
}

export function writeLines(folder: string, count: number, lineOf: (n: number) => string): string {
  const file = join(folder, `${count}.txt`);
  writeFileSync(file, Array.from({ length: count }, (_, n) => `${lineOf(n)}\n`).join(""));
  return file;
}

/** With the product's own deadline, and no log line for each page. */
export async function installation(env: Record<string, string> = {}): Promise<Installation> {
  const made = await createInstallation({
    env: { DOORWARD_DEADLINE: "", DOORWARD_LOG_LEVEL: "warn", ...env },
  });
  afterwards(() => made.remove());
  return made;
}
