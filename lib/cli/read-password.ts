import { text } from "node:stream/consumers";

/** All of standard input, less the line end that `echo` adds. */
export async function readPassword(): Promise<string> {
  if (process.stdin.isTTY) console.error("Type the password, then Enter and Ctrl-D:");
  return (await text(process.stdin)).replace(/\r?\n$/, "");
}
