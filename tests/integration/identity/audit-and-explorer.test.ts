import { expect, test } from "vitest";
import { parseNetwork } from "@/lib/address";
import { listEvents, listEventsInput } from "@/lib/audit/list-events";
import { pruneAuditLog } from "@/lib/audit/prune";
import { auditRefusal } from "@/lib/audit/refusals";
import { parseInput } from "@/lib/config/fields";
import { db, transaction } from "@/lib/db";
import { explorableUsers, exploreAccess, type Exploration } from "@/lib/identity/explorer/explore";
import { deactivateUser } from "@/lib/identity/users/activation";
import { allowAddress, allowInput, removeAllowRule } from "@/lib/spam/allow/allow-rules";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { addressColumns } from "@/lib/spam/reports/rows";
import { systemAuth } from "@/policies";
import { actingAs, block, operator, reports } from "../../support/in-process";
import { openSites, outcomeOf, person, role } from "./people";

const events = async (query = {}, auth = operator) =>
  (await listEvents(auth, parseInput(listEventsInput, query))).events;
const rulesOf = ({ groups }: Exploration) =>
  Object.fromEntries(groups.flatMap(({ rules }) => rules.map((answer) => [answer.rule, answer])));

test("a site's admin reads that site's events alone, whatever the filters say", async () => {
  await openSites();
  await role("helper", ["reports.read"]);
  const owner = actingAs("admin", "shop");
  expect(await events({}, owner)).toMatchObject([{ action: "site.create", siteId: "shop" }]);
  for (const query of [{ on: "blog" }, { on: "-" }, { q: "role" }, { target: "site:blog" }]) {
    expect(await events(query, owner)).toEqual([]);
    expect(await events(query)).toHaveLength(1);
  }
  expect(await outcomeOf(events({}, actingAs("moderator")))).toBe("missing_permission");
});

test("someone who may not read addresses gets them masked, and cannot search by them", async () => {
  await openSites();
  await role("auditor", ["reports.read", "audit.read"]);
  const { auth } = await person("auditor", "auditor");
  await allowAddress(
    systemAuth("someone", { ip: "203.0.113.7", requestId: null }),
    parseInput(allowInput, { ip: "198.51.100.9" }),
  );
  expect(await events({ kind: "allowRule" }, auth)).toMatchObject([
    { ip: "203.0.113.0/24", details: { range: "198.51.100.0/24" } },
  ]);
  expect(await events({ q: "203.0.113.7" }, auth)).toEqual([]);
  expect(await events({ q: "203.0.113.7" })).toMatchObject([{ details: { range: "198.51.100.9" } }]);
});

test("a search for an address finds the events about it, on the reader's sites", async () => {
  await openSites();
  await role("auditor", ["reports.read", "audit.read"]);
  const allow = (ip: string) => allowAddress(operator, parseInput(allowInput, { ip }));
  await clearReport(operator, await block("198.51.100.9"));
  await block("198.51.0.0/16", { site: "shop" });
  await block("198.51.100.10");
  await block("192.0.2.9");
  await removeAllowRule(operator, await allow("198.51.100.9"));
  await allow("198.51.100.0/28");
  const found = async (q: string, auth = operator) =>
    (await events({ q }, auth)).map(({ action, target }) => `${action.split(".")[1]} ${target}`).toReversed();

  expect(await found("::ffff:198.51.100.9")).toEqual([
    "create spamReport:1",
    "clear spamReport:1",
    "create spamReport:2",
    "create allowRule:1",
    "remove allowRule:1",
    "create allowRule:2",
  ]);
  expect(await found("192.0.0.0/16")).toEqual(["create spamReport:4"]);
  expect(await found("198.51.100.9", actingAs("admin", "shop"))).toEqual(["create spamReport:2"]);

  const { auth } = await person("auditor", "auditor");
  expect(await found("198.51.100.9", auth)).toContain("create spamReport:3");
  expect(await found("198.51.100.9", auth)).toEqual(await found("198.51.100.200", auth));
});

test("a search for a range with very many reports says that it left some out", async () => {
  await openSites();
  const data = Array.from({ length: 450 }, (_, n) => ({
    ...addressColumns(parseNetwork(`2001:db8::${n + 1}`)!),
    siteId: "shop",
    watch: "import",
    source: "import",
  }));
  await transaction((tx) => tx.spamReport.createMany({ data }));
  await block("2001:db8::ffff");
  expect(await listEvents(operator, { q: "2001:db8::/64" })).toMatchObject({
    partial: true,
    events: { length: 1 },
  });
  expect(await listEvents(operator, { q: "2001:db8::7" })).toMatchObject({ partial: false, events: [] });
});

test("events are paged and filtered by day, and those past the retention are dropped", async () => {
  await openSites({ env: { DOORWARD_AUDIT_RETENTION: "30d" } });
  const old = { action: "watch.set", actor: "someone", createdAt: new Date("2020-01-31T23:59:59.999Z") };
  await transaction((tx) => tx.auditEvent.createMany({ data: Array.from({ length: 520 }, () => old) }));
  const page = await listEvents(operator, { from: "2020-01-31", to: "2020-01-31" });
  expect(page.events).toHaveLength(50);
  expect((await events({ cursor: page.nextCursor }))[0]!.id).toBe(page.events.at(-1)!.id - 1);
  expect(await events({ to: "2020-01-30" })).toEqual([]);
  await pruneAuditLog();
  expect((await events()).map(({ action }) => action)).toEqual(["site.create", "site.create"]);
});

test("refusals are capped for each actor, and the next one says how many were left out", async () => {
  await openSites();
  const refuse = (name: string) => auditRefusal(actingAs(name).context, { action: "spamReport.clear" });
  for (let n = 0; n < 25; n++) await refuse("viewer");
  await refuse("client");
  expect(await db().auditEvent.count({ where: { actor: "viewer" } })).toBe(10);
  expect((await events({ outcome: "refused" }))[0]).toMatchObject({ details: { refusalsLeftOut: 15 } });
});

test("the explorer answers every rule as the user's own requests would be, and says why", async () => {
  await openSites();
  const clerk = await person("clerk", "moderator@shop", "viewer@blog");
  await block("198.51.100.9", { site: "blog" });
  const onShop = rulesOf(await exploreAccess(operator, { user: clerk.id, siteId: "shop" }));
  expect(Object.keys(onShop).toSorted()).toEqual(operator.rules().toSorted());
  expect(onShop["spamReport.clear"]!.allowed).toBe(true);
  expect(onShop["appeal.accept"]!.allowed).toBe(true);

  const report = (await reports({ site: "blog" }))[0]!.id;
  const onReport = await exploreAccess(operator, { user: clerk.id, siteId: "shop", report });
  expect(onReport.siteId).toBe("blog");
  expect(rulesOf(onReport)["spamReport.clear"]).toMatchObject({
    allowed: false,
    message: "You need the permission reports.clear here.",
    text: expect.stringContaining('✗ siteId in ["shop"]'),
  });
});

test("the explorer names the permission that is missing, and the roles that have it", async () => {
  await openSites();
  await role("greeter", ["reports.read", "allowRules.manage"]);
  await role("guide", ["reports.read", "access.explore"]);
  const remedies = async ({ id }: { id: string }, auth = operator) =>
    rulesOf(await exploreAccess(auth, { user: id, siteId: "shop" }));
  const clerk = await person("clerk", "moderator@shop");
  expect(await remedies(clerk)).toMatchObject({
    "spamReport.clear": { remedy: undefined },
    // The rule also asks for two that a moderator holds.
    "spamReport.allow": {
      remedy: { missing: ["allowRules.manage"], roles: ["admin", "greeter"], everywhere: false },
    },
  });
  expect(await remedies(await person("owner", "admin@shop"))).toMatchObject({
    "role.manage": { remedy: { missing: ["roles.manage"], everywhere: true } },
    "grant.impose": { remedy: { roles: ["admin"], everywhere: true } },
  });
  const guide = await person("guide", "guide@shop");
  expect((await remedies(clerk, guide.auth))["spamReport.allow"]!.remedy!.roles).toEqual(["admin"]);
});

test("the explorer allows an admin all that the dashboard can do, and shows why someone cannot enter at all", async () => {
  await openSites();
  const reasonsOf = async ({ id }: { id: string }) => {
    const all = Object.values(rulesOf(await exploreAccess(operator, { user: id, siteId: "shop" })));
    // Answering an offer, or setting up a second factor, takes no role.
    const rules = all.filter(({ rule }) => !rule.startsWith("roleOffer.") && rule !== "secondFactor.enrol");
    return [...new Set(rules.map(({ reasons }) => reasons[0]?.code ?? "allowed"))];
  };
  const gone = await person("gone", "moderator");
  await deactivateUser(operator, gone);
  expect(await reasonsOf(await person("boss", "admin"))).toEqual(["allowed", "command_line_only"]);
  expect(await reasonsOf(await person("robot", "client"))).toEqual(["cannot_list_reports"]);
  expect(await reasonsOf(gone)).toEqual(["signed_out"]);
});

test("a site's admin learns nothing of other sites from the explorer", async () => {
  await openSites();
  const { auth } = await person("owner", "admin@shop");
  const both = await person("both", "viewer@shop", "moderator@blog");
  const stranger = await person("stranger", "viewer@blog");
  await block("198.51.100.9", { site: "blog" });
  const explore = (user: string, siteId: string, report?: string) =>
    exploreAccess(auth, { user, siteId, report });
  expect(JSON.stringify(await explore(both.id, "shop"))).not.toContain("blog");
  expect(await outcomeOf(explore(both.id, "blog"))).toBe("missing_permission");
  expect(await outcomeOf(explore(both.id, "shop", "1"))).toBe("not_found");
  expect(await outcomeOf(explore(stranger.id, "shop"))).toBe("not_found");
  expect((await explorableUsers(auth)).options.map(({ label }) => label)).toEqual([
    both.email,
    "owner@example.com",
  ]);
});
