import { randomBytes } from "node:crypto";
import { parseInput } from "@/lib/config/fields";
import { db, transaction } from "@/lib/db";
import { createKey } from "@/lib/identity/keys/create-key";
import { createUser } from "@/lib/identity/users/create-user";
import { openCore } from "@/lib/server/open-core";
import { createSite } from "@/lib/sites/create-site";
import { letIn, letInInput } from "@/lib/spam/addresses/let-in";
import { allowAddress, allowInput } from "@/lib/spam/allow/allow-rules";
import { addNote } from "@/lib/spam/reports/add-note";
import { blockAddress, blockInput } from "@/lib/spam/reports/block-address";
import { setWatch, setWatchInput } from "@/lib/spam/watches/set-watch";
import { systemAuth } from "@/policies";
import { addHistory } from "./history";
import { BLOCKED_RANGE, HABITS, type Site, SITES } from "./world";

export interface Installed {
  password: string;
  keys: Record<Site | "agent" | "bouncer", string>;
  /** By a watch's name. */
  limits: Map<string, number>;
}

/** Fills an empty installation, through the same operations as the command line. */
export async function installDemo(): Promise<Installed> {
  const close = await openCore(process.env, {});
  const auth = systemAuth("demo");
  for (const slug of ["shop", "servers"] as const) await createSite(auth, { slug, name: SITES[slug].name });
  await transaction((tx) => tx.site.update({ where: { id: "default" }, data: { name: SITES.default.name } }));
  for (const { site, watch } of HABITS) await setWatch(auth, parseInput(setWatchInput, { ...watch, site }));
  await addHistory();

  const range = { ip: BLOCKED_RANGE, duration: "30d", reason: "A scraper's range (made up)" };
  const { id } = await blockAddress(auth, parseInput(blockInput, range));
  await addNote(auth, { id, text: "Some customers on mobile share this range. (Made up.)" });
  await letIn(auth, parseInput(letInInput, { ip: "192.0.2.255", site: "default" }));
  await allowAddress(auth, parseInput(allowInput, { ip: "198.51.100.1", note: "The office (made up)" }));

  const key = (name: string, role: string, site: Site): Promise<string> =>
    createKey(auth, { name: `${name} (made up)`, role, site });
  const keys = {
    default: await key("nginx", "client", "default"),
    shop: await key("Caddy", "client", "shop"),
    servers: await key("follower", "client", "servers"),
    agent: await key("bastion", "firewall", "servers"),
    bouncer: await key("edge", "firewall", "shop"),
  };
  const password = randomBytes(9).toString("base64url");
  for (const role of ["admin", "moderator", "viewer"])
    await createUser(auth, { email: `${role}@example.com`, role, password });
  const limits = new Map((await db().watch.findMany()).map(({ name, limit }) => [name, limit]));
  await close();
  return { password, keys, limits };
}
