import { mkdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { scratchFolder } from "../support/processes";
import { root, run } from "./outside";

/**
 * better-sqlite3's install script looks for a ready binary in a folder, then on GitHub, and else compiles for
 * minutes. It is offered the checkout's, under a name that fits only the same version and platform.
 */
async function offerSqliteBinary(scratch: string) {
  const source = join(root, "node_modules/better-sqlite3");
  const { version } = JSON.parse(readFileSync(join(source, "package.json"), "utf8"));
  const { versions, platform, arch } = process;
  const folder = join(scratch, "prebuilds");
  const name = `better-sqlite3-v${version}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  mkdirSync(folder);
  await run(source, "tar", ["-czf", join(folder, name), "build/Release/better_sqlite3.node"]);
  process.env.npm_config_better_sqlite3_local_prebuilds = folder;
}

/** Packs once for all tests. With TEST_COMPILE=1 each install gets its SQLite binary as a stranger's would. */
export default async function pack() {
  const scratch = (process.env.TEST_SCRATCH = scratchFolder());
  async function tarballOf(folder: string) {
    const printed = await run(root, "npm", ["pack", folder, "--json", "--pack-destination", scratch]);
    // A list until npm 11, and by name in npm 12.
    return join(scratch, Object.values<{ filename: string }>(JSON.parse(printed))[0]!.filename);
  }
  process.env.TEST_TARBALL = await tarballOf(".");
  process.env.TEST_KIT_TARBALL = await tarballOf("./dist/kit");
  if (!process.env.TEST_COMPILE) await offerSqliteBinary(scratch);
  return () => rmSync(scratch, { recursive: true, force: true });
}
