import { afterAll, beforeAll, expect, test } from "vitest";
import { db } from "@/lib/db";
import { createKey } from "@/lib/identity/keys/create-key";
import { createUser } from "@/lib/identity/users/create-user";
import { type Close, openCore } from "@/lib/server/open-core";
import { createSite } from "@/lib/sites/create-site";
import { callAction } from "../../support/actions";
import { entryPoints } from "../../support/entry-points";
import { signInOverHttp } from "../../support/http";
import { operator } from "../../support/in-process";
import { createInstallation, type Installation, type Instance, PASSWORD } from "../../support/installation";
import { ALLOW_LOOPBACK } from "../../support/receiver";
import { startSmtp } from "../../support/smtp";
import { MANAGEMENT_ACTIONS, MANAGEMENT_PAGES, MANAGEMENT_ROUTES } from "./management-rows";
import { peer } from "./outbound-records";
import { newAllowRule, newAppeal, newImport, newKey, newOffer, newUser, SECRET } from "./records";
import { ACTIONS, API_ROUTES, DASHBOARD_ROUTES, PAGES, type Reach } from "./table";

interface Caller {
  label: string;
  role?: string;
  site?: string;
  userId?: string;
  key?: string;
  headers?: Record<string, string>;
}

const callers: Caller[] = [
  ...["admin", "moderator", "viewer", "client", "firewall"].map((role) => ({
    label: `${role} of own`,
    role,
    site: "own",
  })),
  { label: "admin everywhere", role: "admin" },
  { label: "signed out" },
];

let installation: Installation;
let server: Instance;
let smtp: Awaited<ReturnType<typeof startSmtp>>;
let close: Close;

beforeAll(async () => {
  smtp = await startSmtp();
  installation = await createInstallation({ env: { DOORWARD_SMTP_URL: smtp.url, ...ALLOW_LOOPBACK } });
  close = await openCore({ ...installation.settings, DOORWARD_LOG_LEVEL: "silent" }, {});
  for (const slug of ["own", "other"]) await createSite(operator, { slug });
  for (const create of [newAllowRule, newAppeal, newImport, newKey, newOffer, newUser]) await create("other");
  server = await installation.start();
  for (const [index, caller] of callers.entries()) {
    const { role, site } = caller;
    if (!role) continue;
    const email = `caller${index}@example.com`;
    caller.userId = (await createUser(operator, { email, role, site, password: PASSWORD })).id;
    caller.key = await createKey(operator, { name: email, role, site });
    caller.headers = { cookie: (await signInOverHttp(server.url, email, PASSWORD)).cookie! };
  }
});

afterAll(async () => {
  await close();
  await installation.remove();
  await smtp.stop();
  await peer.stop();
});

function mayAct({ role, site: held }: Caller, roles: string[], reach: Reach, site: string) {
  return (
    roles.includes(role!) && (held === undefined || reach === "any" || (reach === "site" && held === site))
  );
}

/** True when it was served, false when it was refused, and anything else as it came. */
async function request(name: string, site: string, made, credentials: object) {
  const [pattern, method = "GET"] = name.split(" ").toReversed();
  const query = `${made.siteless ? "" : `site=${site}`}&${made.query ?? ""}`;
  const path = `${pattern!.replace(/\[(\w+)\]/, (_, part) => made[part])}?${query}`;
  const { status, headers, text } = await server.request(path, {
    method,
    json: made.json,
    body: made.body,
    ...credentials,
  });
  const refused = [401, 403, 404].includes(status) || headers.location?.startsWith("/sign-in");
  return { served: refused ? false : status < 300 || `${status} ${text.slice(0, 200)}`, text };
}

async function act(name: string, input: object, { headers }: Caller) {
  const result = await callAction(server.url, name, input, { headers });
  const refused = ["signed_out", "forbidden", "not_found"].includes(result.error);
  return { served: refused ? false : result.ok || result.message, text: JSON.stringify(result) };
}

const fromBrowser = (name, site, made, { headers }: Caller) =>
  request(name, site, made, { headers: { ...headers, origin: server.url } });
const withKey = (name, site, made, { key }: Caller) => request(name, site, made, { key });

const rows = [
  ...[...PAGES, ...MANAGEMENT_PAGES, ...DASHBOARD_ROUTES].map((row) => ({ row, call: fromBrowser })),
  ...[...API_ROUTES, ...MANAGEMENT_ROUTES].map((row) => ({ row, call: withKey })),
  ...[...ACTIONS, ...MANAGEMENT_ACTIONS].map((row) => ({
    row,
    call: (name, _site, made, caller) => act(name, made, caller),
  })),
].map(({ row: [name, roles, reach, make], call }) => ({ name, roles, reach, make, call }));

const changes = () => db().auditEvent.count({ where: { outcome: "done" } });

test("the table has a row for all that is not public", async () => {
  const guarded = (await entryPoints()).filter(({ access }) => access !== "public").map(({ name }) => name);
  expect(guarded.filter((name) => !rows.some((row) => row.name === name))).toEqual([]);
});

// Before the rows below, which put the same text into the site of their own.
test.each(PAGES.filter(([, , reach]) => reach === "any"))(
  "%s shows a site's admin nothing of another site",
  async (name, _roles, _reach, make) => {
    const { served, text } = await fromBrowser(name, "own", (await make?.("own")) ?? {}, callers[0]!);
    expect([served, text.includes(SECRET)]).toEqual([true, false]);
  },
);

test.each(rows)(
  "$name serves exactly the roles that may use it",
  async ({ name, roles, reach, make, call }) => {
    const [seen, expected] = [{}, {}];
    for (const caller of callers) {
      for (const site of caller.site ? ["own", "other"] : ["other"]) {
        const made = (await make?.(site, caller.userId)) ?? {};
        const before = await changes();
        const { served, text } = await call(name, site, made, caller);
        if (served === false) expect([await changes(), text.includes(SECRET)]).toEqual([before, false]);
        seen[`${caller.label}, on ${site}`] = served;
        expected[`${caller.label}, on ${site}`] = mayAct(caller, roles, reach, site);
      }
    }
    expect(seen).toEqual(expected);
  },
);
