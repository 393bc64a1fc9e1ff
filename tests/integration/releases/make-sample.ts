// npx tsx tests/integration/releases/make-sample.ts
// Stores a small, made-up installation of this release, for every later one to open. It needs PostgreSQL.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Readable } from "node:stream";
import { parseAddress } from "@/lib/address";
import { parseInput } from "@/lib/config/fields";
import { transaction } from "@/lib/db";
import { db, transaction } from "@/lib/db";
import { backUpSqlite } from "@/lib/db/backup";
import { copyToPostgres } from "@/lib/db/copy";
import { Prisma } from "@/lib/db/generated/sqlite/client";
import { createKey } from "@/lib/identity/keys/create-key";
import { createRole } from "@/lib/identity/roles/edit-roles";
import { replaceRecoveryCodes } from "@/lib/identity/second-factor/recovery-codes";
import { newTotpSecret } from "@/lib/identity/second-factor/totp";
import { storedSecret } from "@/lib/identity/sign-in/secret";
import { insertSession } from "@/lib/identity/sign-in/sessions";
import { inviteUser } from "@/lib/identity/users/access-links";
import { createUser } from "@/lib/identity/users/create-user";
import { loadPeople } from "@/lib/identity/users/people";
import { authorizerOfMaker } from "@/lib/identity/users/review-links";
import { openCore } from "@/lib/server/open-core";
import { openMirrors } from "@/lib/server/open-mirrors";
import { allowAddress, allowInput } from "@/lib/spam/allow/allow-rules";
import { fileAppeal } from "@/lib/spam/appeals/file-appeal";
import { castSpamReport } from "@/lib/spam/cast-spam-report";
import { readCast } from "@/lib/spam/events/read-input";
import { importInput, importList } from "@/lib/lists/imports/import-list";
import { addNote } from "@/lib/spam/reports/add-note";
import { blockAddress, blockInput } from "@/lib/spam/reports/block-address";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { createSite } from "@/lib/sites/create-site";
import { setWatch, setWatchInput } from "@/lib/spam/watches/set-watch";
import { NO_ORIGIN, systemAuth } from "@/policies";
import { PASSWORD } from "../../support/installation";
import { createDatabase, startPostgres } from "../../support/postgres";
import { findProgram, scratchFolder } from "../../support/processes";
import { RELEASES, rowsOf } from "./sample";
import { serveTraffic } from "./sample-traffic";

const target = join(RELEASES, JSON.parse(readFileSync("package.json", "utf8")).version);
mkdirSync(RELEASES, { recursive: true });
mkdirSync(target);
const folder = scratchFolder();
const closeCore = await openCore(
  { DOORWARD_DATA_DIR: folder, DOORWARD_SMTP_URL: "smtp://127.0.0.1:1", DOORWARD_DEADLINE: "30s" },
  { conditions: { paying: ({ meta }) => meta !== "paid" || "A paying customer" } },
);
const closeMirrors = await openMirrors();
const auth = systemAuth("sample");
const site = "shop";

await storedSecret();
await createSite(auth, { slug: site, name: "A made-up shop" });
await createRole(auth, {
  name: "support",
  description: "Clears",
  permissions: ["reports.read", "reports.clear"],
});
const admin = await createUser(auth, { email: "admin@example.com", role: "admin", password: PASSWORD });
await transaction((tx) => insertSession(tx, admin, NO_ORIGIN, { method: "password" }));
await inviteUser(auth, { email: "support@example.com", role: "support", site });
const key = await createKey(auth, { name: "shop", role: "client", site });
await setWatch(
  auth,
  parseInput(setWatchInput, { site, name: "orders", limit: 2, window: "1h", recipients: "ops@example.com" }),
);
for (const [ip, meta, times] of [
  ["2001:db8:1::7", "", 3],
  ["203.0.113.8", "paid", 3],
  ["203.0.113.9", "", 1],
] as const) {
  for (let n = 0; n < times; n++)
    await castSpamReport(auth, readCast({ site, watch: "orders", ip, meta, abuserId: "ü-7" }));
}
const range = await blockAddress(
  auth,
  parseInput(blockInput, { site, ip: "198.51.100.0/24", reason: 'Forms, "all" night' }),
);
await addNote(auth, { id: range.id, text: "Two\nlines" });
await fileAppeal({ address: parseAddress("198.51.100.5")!, isProxy: false }, NO_ORIGIN, {
  site,
  message: "Please",
});
await allowAddress(auth, parseInput(allowInput, { site, ip: "198.51.100.1" }));
await clearReport(
  auth,
  await blockAddress(auth, parseInput(blockInput, { site, ip: "192.0.2.1", duration: "30d" })),
);
const list = { bytes: Readable.from([Buffer.from("192.0.2.128/25\n")]) };
await (await importList(auth, parseInput(importInput, { site, fileName: "list.txt" }), list)).skipped.close();

const owner = await createUser(auth, { email: "owner@example.com", role: "admin", site, password: PASSWORD });
const [person] = await loadPeople(db(), { where: { id: owner.id } });
await createUser(auth, { email: "viewer@example.com", role: "viewer", password: PASSWORD });
await inviteUser(authorizerOfMaker(person), {
  email: "viewer@example.com",
  role: "moderator",
  site,
  grantIfExists: true,
});
await transaction(async (tx) => {
  await tx.secondFactor.create({ data: { userId: owner.id, secret: newTotpSecret(), lastStep: 0 } });
  await replaceRecoveryCodes(tx, owner.id);
});
await serveTraffic(folder, site);

const rows = {};
for (const model of Object.values(Prisma.ModelName)) rows[model] = await rowsOf(model);
const blocked = {
  "2001:db8:1::99": true,
  "198.51.100.5": true,
  "192.0.2.200": true,
  "192.0.2.66": true,
  "198.51.100.1": false,
  "198.51.100.77": false,
  "192.0.2.1": false,
};
const contents = { madeUp: true, email: "admin@example.com", password: PASSWORD, key, blocked, rows };
writeFileSync(join(target, "contents.json"), `${JSON.stringify(contents, null, 1)}\n`);
await closeMirrors();
await closeCore();

backUpSqlite(folder, join(target, "doorward.db"));
const postgres = await startPostgres();
const url = await createDatabase(postgres.url);
await copyToPostgres(folder, url, () => undefined);
const dump = execFileSync(findProgram("pg_dump")!, ["--inserts", "--no-owner", url], {
  encoding: "utf8",
});
// Less the comments, and the commands that only psql knows.
writeFileSync(join(target, "postgresql.sql"), dump.replace(/^(--.*|\\.*|)\n/gm, ""));
await postgres.remove();
rmSync(folder, { recursive: true });
