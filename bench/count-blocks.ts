import { execFile } from "node:child_process";
import { promisify } from "node:util";

const READERS = {
  feed: `for (let page = { more: true, cursor: "" }; page.more; count += page.add.length)
    page = await get("/api/v1/blocks?since=" + page.cursor, { authorization: "Bearer " + key });`,
  stream: `count = (await get("/v1/decisions/stream?startup=true", { "x-api-key": key })).new.length;`,
};

/** Reads all blocks in another process, so that parsing them holds up nothing that this one measures. */
export async function countBlocks(reader: keyof typeof READERS, url: string, key: string): Promise<number> {
  const code = `const [url, key] = process.argv.slice(1);
    const get = async (path, headers) => (await fetch(url + path, { headers })).json();
    let count = 0;
    ${READERS[reader]}
    process.stdout.write(String(count));`;
  const { stdout } = await promisify(execFile)(process.execPath, [
    "--input-type=module",
    "-e",
    code,
    url,
    key,
  ]);
  return Number(stdout);
}
