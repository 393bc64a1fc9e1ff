// Who may do what. Every page, route and action that is not public has a row.
import { PASSWORD } from "../../support/installation";
import * as records from "./records";

const ADMIN = ["admin"];
const MODERATORS = [...ADMIN, "moderator"];
const READERS = [...MODERATORS, "viewer"];
const SIGNED_IN = [...READERS, "client", "firewall"];
const CLIENTS = [...ADMIN, "client"];
const FIREWALLS = [...ADMIN, "firewall"];

/**
 * Where the role must be held: on the site in question, on any site (the answer then holds only what lies in
 * the caller's scope), or everywhere.
 */
export type Reach = "site" | "any" | "everywhere";

/** `make` gives an action's input, or the `id` or `name` for the path and what else the request needs. */
export type Row = [
  name: string,
  roles: string[],
  reach: Reach,
  make?: (site: string, userId?: string) => object | Promise<object>,
];

const byId =
  (create, more = {}) =>
  async (site: string) => ({ id: await create(site), ...more });
const report = (more = {}) => byId(records.newReport, more);
const ownOffer = async (_site: string, userId?: string) => ({ id: await records.newOffer("own", userId) });
const watch = { limit: 5, window: "1m" };
const role = { permissions: ["reports.read"] };
const LOG = '192.0.2.1 - - [01/Jan/2026:00:00:00 +0000] "GET / HTTP/1.1" 200 1\n';

export const PAGES: Row[] = [
  ["/overview", READERS, "site"],
  ["/spam-reports", READERS, "site"],
  ["/spam-reports/[id]", READERS, "site", report()],
  ["/search", READERS, "any"],
  ["/addresses/[ip]", READERS, "any", () => ({ ip: "2001:db8::%2F32" })],
  ["/appeals", MODERATORS, "any"],
  ["/imports", MODERATORS, "site"],
  ["/allow-rules", ADMIN, "site"],
  ["/followers", ADMIN, "site"],
  ["/connect", ADMIN, "site"],
  ["/watches", ADMIN, "site"],
  ["/watches/[name]", ADMIN, "site", () => ({ name: "default" })],
  ["/explorer", ADMIN, "site"],
  ["/users/[id]", ADMIN, "site", byId(records.newUser)],
  ["/users", ADMIN, "any"],
  ["/users/offers", ADMIN, "any"],
  ["/offers", SIGNED_IN, "any"],
  ["/roles", ADMIN, "any"],
  ["/keys", ADMIN, "any"],
  ["/sites", ADMIN, "any"],
  ["/audit", ADMIN, "any"],
  ["/switch-site", READERS, "any"],
  ["/account", READERS, "any"],
  ["/second-factor", SIGNED_IN, "any"],
  ["/mail", ADMIN, "everywhere"],
];

export const DASHBOARD_ROUTES: Row[] = [
  ["GET /downloads/reports", READERS, "site", () => ({ query: "format=csv" })],
  [
    "POST /uploads/imports",
    MODERATORS,
    "site",
    () => ({ query: "fileName=list.txt", body: records.newAddress() }),
  ],
  ["POST /uploads/replay", ADMIN, "site", () => ({ query: "limit=1&window=1m", body: LOG })],
];

export const API_ROUTES: Row[] = [
  ["POST /api/v1/attempts", CLIENTS, "site", () => ({ json: { ip: records.newAddress() } })],
  ["POST /api/v1/events", CLIENTS, "site", () => ({ json: { events: [] } })],
  ["GET /api/v1/check", CLIENTS, "site", () => ({ query: "ip=192.0.2.1" })],
  // The gate ignores the query string, so it always answers for the key's own site.
  ["GET /api/v1/gate", CLIENTS, "any"],
  ["GET /api/v1/blocks", FIREWALLS, "site"],
  ["GET /v1/decisions", FIREWALLS, "site", () => ({ query: "ip=192.0.2.1" })],
  ["GET /v1/decisions/stream", FIREWALLS, "site"],
  ["HEAD /v1/decisions/stream", FIREWALLS, "site"],
  ["POST /v1/usage-metrics", FIREWALLS, "site"],
  ["GET /metrics", ADMIN, "everywhere"],
  ["GET /api/v1/stats", READERS, "site"],
  ["GET /api/v1/me", SIGNED_IN, "any"],
  ["GET /api/v1/spam-reports", READERS, "site"],
  ["POST /api/v1/spam-reports", MODERATORS, "site", () => ({ json: { ip: records.newAddress() } })],
  ["GET /api/v1/spam-reports/[id]", READERS, "site", report()],
  ["DELETE /api/v1/spam-reports/[id]", MODERATORS, "site", report()],
  ["GET /api/v1/addresses/[ip]", READERS, "site", () => ({ ip: "2001:db8::%2F32" })],
  ["POST /api/v1/addresses/[ip]/let-in", MODERATORS, "site", () => ({ ip: records.newAddress() })],
  ["GET /api/v1/appeals", MODERATORS, "site"],
  ["POST /api/v1/appeals/[id]/accept", MODERATORS, "site", byId(records.newAppeal)],
  ["POST /api/v1/appeals/[id]/decline", MODERATORS, "site", byId(records.newAppeal)],
];

export const ACTIONS: Row[] = [
  ["blockAddressAction", MODERATORS, "site", (site) => ({ site, ip: records.newAddress() })],
  ["clearReportsAction", MODERATORS, "site", async (site) => ({ ids: [await records.newReport(site)] })],
  [
    "restoreReportsAction",
    MODERATORS,
    "site",
    async (site) => ({ ids: [await records.newReport(site, { status: "cleared", open: null })] }),
  ],
  ["changeExpiryAction", MODERATORS, "site", report({ duration: "1h" })],
  ["selectReportsAction", READERS, "site", (site) => ({ site })],
  ["extendReportsAction", MODERATORS, "site", async (site) => ({ ids: [await records.newReport(site)] })],
  ["allowReportsAction", ADMIN, "site", async (site) => ({ ids: [await records.newReport(site)] })],
  ["widenReportAction", MODERATORS, "site", report({ prefix: 64 })],
  ["addNoteAction", MODERATORS, "site", report({ text: "A note" })],
  ["allowReportAction", ADMIN, "site", report()],
  ["acceptAppealAction", MODERATORS, "site", byId(records.newAppeal)],
  ["declineAppealAction", MODERATORS, "site", byId(records.newAppeal)],
  ["letInAction", MODERATORS, "site", (site) => ({ site, ip: records.newAddress() })],
  ["revokePassAction", MODERATORS, "site", byId(records.newPass)],
  ["undoImportAction", MODERATORS, "site", byId(records.newImport)],
  ["allowAddressAction", ADMIN, "site", (site) => ({ site, ip: records.newAddress() })],
  ["removeAllowRuleAction", ADMIN, "site", byId(records.newAllowRule)],
  ["createWatchAction", ADMIN, "site", (site) => ({ site, name: records.newName(), ...watch })],
  [
    "updateWatchAction",
    ADMIN,
    "site",
    async (site) => ({ site, name: await records.newWatch(site), ...watch }),
  ],
  ["forgetEnforcerAction", ADMIN, "site", async (site) => ({ site, id: await records.newEnforcer(site) })],
  ["forgetFollowerAction", ADMIN, "site", async (site) => ({ site, id: await records.newFollower(site) })],
  ["deleteWatchAction", ADMIN, "site", async (site) => ({ site, name: await records.newWatch(site) })],
  ["updateSiteAction", ADMIN, "site", (site) => ({ site, name: records.newName() })],
  ["createKeyAction", ADMIN, "site", (site) => ({ site, name: "A key", role: "client" })],
  ["revokeKeyAction", ADMIN, "site", byId(records.newKey)],
  ["connectAction", ADMIN, "site", (site) => ({ site, target: "firewall", url: "http://127.0.0.1" })],
  ["lastContactAction", ADMIN, "site", byId(records.newKey, { target: "nginx" })],
  [
    "inviteUserAction",
    ADMIN,
    "site",
    (site) => ({ site, email: `${records.newName()}@example.com`, role: "viewer" }),
  ],
  [
    "grantRoleAction",
    ADMIN,
    "site",
    async (site) => ({ site, id: await records.newUser(site), role: "moderator" }),
  ],
  [
    "revokeRoleAction",
    ADMIN,
    "site",
    async (site) => ({ site, id: await records.newUser(site), role: "viewer" }),
  ],
  ["withdrawOfferAction", ADMIN, "site", byId(records.newOffer)],
  ["acceptOfferAction", SIGNED_IN, "any", ownOffer],
  ["declineOfferAction", SIGNED_IN, "any", ownOffer],
  ["issuePasswordLinkAction", ADMIN, "site", byId(records.newUser)],
  ["deactivateUserAction", ADMIN, "site", byId(records.newUser)],
  ["reactivateUserAction", ADMIN, "site", byId((site) => records.newUser(site, false))],
  ["changePasswordAction", READERS, "any", () => ({ current: PASSWORD, password: PASSWORD })],
  ["startEnrolmentAction", SIGNED_IN, "any", (_site, userId) => records.newProof(userId)],
  ["confirmEnrolmentAction", SIGNED_IN, "any", (_site, userId) => records.newEnrolment(userId)],
  ["renewRecoveryCodesAction", READERS, "any", (_site, userId) => records.newProof(userId)],
  ["removeSecondFactorAction", READERS, "any", (_site, userId) => records.newProof(userId)],
  ["createSiteAction", ADMIN, "everywhere", () => ({ slug: records.newName() })],
  ["createRoleAction", ADMIN, "everywhere", () => ({ name: records.newName(), ...role })],
  ["updateRoleAction", ADMIN, "everywhere", async () => ({ name: await records.newRole(), ...role })],
  ["deleteRoleAction", ADMIN, "everywhere", async () => ({ name: await records.newRole() })],
  ["dismissRefusalsAction", ADMIN, "everywhere"],
  ["sendTestMailAction", ADMIN, "everywhere", () => ({ to: "someone@example.com" })],
];
