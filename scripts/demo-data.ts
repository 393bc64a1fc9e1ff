// Fills the demo's database. All of it is made up, and its addresses are from the ranges kept for documentation.
import { randomBytes } from "node:crypto";
import { parseNetwork } from "@/lib/address";
import { parseInput } from "@/lib/config/fields";
import { db, type Prisma, transaction } from "@/lib/db";
import { createKey } from "@/lib/identity/keys/create-key";
import { createUser } from "@/lib/identity/users/create-user";
import { openCore } from "@/lib/server/open-core";
import { allowAddress, allowInput } from "@/lib/spam/allow/allow-rules";
import { addNote } from "@/lib/spam/reports/add-note";
import { blockAddress, blockInput } from "@/lib/spam/reports/block-address";
import { addressColumns } from "@/lib/spam/reports/rows";
import { createSite } from "@/lib/sites/create-site";
import { setWatch, setWatchInput } from "@/lib/spam/watches/set-watch";
import { countingOf } from "@/lib/spam/watches/watch-input";
import { systemAuth } from "@/policies";

const HOUR = 3_600_000;
const NETWORKS = ["203.0.113.", "203.0.113.", "203.0.113.", "198.51.100.", "198.51.100.", "192.0.2."];
const WATCHES = [
  { name: "comments", limit: 5, window: "1m", ban: "1d", maxBan: "30d", by: "abuser" },
  { name: "login", limit: 10, window: "10m", ban: "4h" },
  { name: "sign-up", limit: 3, window: "1h" },
  { name: "search", limit: 60, window: "1m", ban: "4h", observe: true },
].map((watch) => parseInput(setWatchInput, watch));

let seed = 7;
const random = (): number => (seed = (seed * 48_271) % 2_147_483_647) / 2_147_483_647;
const pick = <T>(items: T[]): T => items[Math.floor(random() ** 1.5 * items.length)]!;

function madeUpReport(siteId: string, index: number): Prisma.SpamReportCreateManyInput {
  const watch = pick(WATCHES);
  const { limit, windowMs } = countingOf(watch);
  const host = 2 + ((index * 37) % 251);
  const ip =
    random() < 0.15
      ? `2001:db8:${pick(["a", "f0", "7e2"])}:${host.toString(16)}::/64`
      : pick(NETWORKS) + host;
  const filedAt = Date.now() - Math.floor(random() ** 1.8 * 30 * 24 * HOUR);
  const endsAt = watch.ban ? filedAt + watch.ban : Infinity;
  const status = endsAt < Date.now() ? "expired" : random() < 0.2 ? "cleared" : "active";
  const earlier = Array.from({ length: limit }, () => filedAt - Math.floor(random() * windowMs * 0.6));
  const times = [...earlier.toSorted((a, b) => a - b), filedAt];
  return {
    ...addressColumns(parseNetwork(ip)!),
    siteId,
    watch: watch.name,
    source: "watch",
    abuserId: watch.by === "abuser" ? `made-up-${1000 + index}` : null,
    counter: 1 + Math.floor(random() ** 4 * 40),
    status,
    open: status === "active" || null,
    enforced: !watch.observe,
    reason: `More than ${limit} attempts`,
    evidence: { limit, windowSeconds: windowMs / 1000, attempts: times.length, times },
    createdAt: new Date(filedAt),
    expiresAt: watch.ban ? new Date(endsAt) : null,
    endedAt: status === "active" ? null : new Date(Math.min(endsAt, Date.now())),
  };
}

const close = await openCore(process.env, {});
const auth = systemAuth("demo");
await createSite(auth, { slug: "shop", name: "Shop (made up)" });
await transaction((tx) => tx.site.update({ where: { id: "default" }, data: { name: "Forum (made up)" } }));

for (const [site, count] of [
  ["default", 240],
  ["shop", 60],
] as const) {
  for (const watch of WATCHES) await setWatch(auth, { ...watch, site });
  await createKey(auth, { name: `${site} (made up)`, role: "client", site });
  const data = Array.from({ length: count }, (_, index) => madeUpReport(site, index));
  await transaction((tx) => tx.spamReport.createMany({ data }));
}
await blockAddress(
  auth,
  parseInput(blockInput, { ip: "192.0.2.192/26", duration: "30d", reason: "A scraper's range (made up)" }),
);
await allowAddress(auth, parseInput(allowInput, { ip: "198.51.100.1", note: "The office (made up)" }));

const where = { siteId: "default", status: "active", source: "watch", enforced: true };
for (const { id, ip } of await db().spamReport.findMany({ where, orderBy: { createdAt: "desc" }, take: 2 })) {
  const message = "Our whole class signed up from the school's network at once. (Made up.)";
  await transaction((tx) =>
    tx.appeal.create({
      data: { reportId: id, ip: ip.replace("/64", "1"), message, email: "visitor@example.com" },
    }),
  );
  await addNote(auth, { id: String(id), text: "This may be a shared address. (Made up.)" });
}

const password = randomBytes(9).toString("base64url");
for (const role of ["admin", "moderator", "viewer"])
  await createUser(auth, { email: `${role}@example.com`, role, password });
await close();
console.log(
  `The demo's data is made up. Sign in as admin@example.com, moderator@example.com or viewer@example.com\nwith the password ${password}`,
);
