import { execFile } from "node:child_process";
import { excerpt } from "@/lib/text/excerpt";

/** Runs nft with this on its standard input, and gives what it printed. */
export function nft(args: string[], input = ""): Promise<string> {
  return new Promise((resolve, reject) => {
    // In English, to tell the causes apart. It has no use for the key.
    const env = { PATH: process.env.PATH, LC_ALL: "C" } as unknown as NodeJS.ProcessEnv;
    const child = execFile("nft", args, { env, maxBuffer: 2 ** 26 }, (error, stdout, stderr) => {
      if (error) reject(new Error(explain(error, stderr)));
      else resolve(stdout);
    });
    // If it ends before it has read everything, its exit tells why.
    child.stdin?.on("error", () => undefined).end(input);
  });
}

export async function runScript(script: string, { checkOnly = false } = {}): Promise<void> {
  if (script) await nft([...(checkOnly ? ["--check"] : []), "--file", "-"], script);
}

function explain(
  error: { code?: unknown; signal?: string | null | undefined; message: string },
  stderr: string,
): string {
  const needsRoot = "Changing the firewall needs root, or the capability CAP_NET_ADMIN.";
  if (error.code === "ENOENT")
    return `nft is not on PATH. Install nftables, which runs on Linux only.${process.getuid?.() ? ` ${needsRoot}` : ""}`;
  if (stderr.includes("Operation not permitted"))
    return `${needsRoot} Use sudo, or --dry-run to see the rules.`;
  const cause = stderr.trim().split("\n", 1)[0] || (error.signal ?? error.message);
  return `nft failed: ${excerpt(cause, 300)}`;
}
