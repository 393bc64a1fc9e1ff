import { transaction } from "@/lib/db";
import { newList, newUrl, newWebhook, webhookInput } from "./outbound-records";
import { newAddress, newAllowRule, newName, newWatch, SECRET } from "./records";
import type { Reach, Row } from "./table";

/** A route that goes by an id refuses a `site` beside it. */
const byId = (create, json?: object) => async (site: string) => ({
  id: await create(site),
  json,
  siteless: true,
});
const watch = (json?: object) => async (site: string) => ({ watch: await newWatch(site), json });
const list = (json?: object) => async (site: string) => ({ list: (await newList(site)).name, json });
const limits = { limit: 5, window: "1m" };

async function newSite() {
  return { site: (await transaction((tx) => tx.site.create({ data: { id: newName(), name: SECRET } }))).id };
}

const rows: [name: string, make?: Row[3], reach?: Reach][] = [
  ["GET /api/v1/sites", () => ({ siteless: true }), "any"],
  ["POST /api/v1/sites", () => ({ json: { slug: newName() }, siteless: true }), "everywhere"],
  ["GET /api/v1/sites/[site]", (site) => ({ site })],
  ["PATCH /api/v1/sites/[site]", (site) => ({ site, json: { name: site } })],
  ["DELETE /api/v1/sites/[site]", newSite, "everywhere"],
  ["GET /api/v1/watches"],
  ["POST /api/v1/watches", () => ({ json: { name: newName(), ...limits } })],
  ["GET /api/v1/watches/[watch]", watch()],
  ["PUT /api/v1/watches/[watch]", watch(limits)],
  ["PATCH /api/v1/watches/[watch]", watch(limits)],
  ["DELETE /api/v1/watches/[watch]", watch()],
  ["GET /api/v1/allow-rules"],
  ["POST /api/v1/allow-rules", () => ({ json: { ip: newAddress() } })],
  ["GET /api/v1/allow-rules/[id]", byId(newAllowRule)],
  ["PATCH /api/v1/allow-rules/[id]", byId(newAllowRule, { duration: "1h" })],
  ["DELETE /api/v1/allow-rules/[id]", byId(newAllowRule)],
  ["GET /api/v1/lists"],
  ["GET /api/v1/lists/[list]", list()],
  ["DELETE /api/v1/lists/[list]", list()],
  ["POST /api/v1/lists/[list]/sync", list()],
  ["GET /api/v1/webhooks"],
  ["GET /api/v1/webhooks/[id]", byId(newWebhook)],
  ["PATCH /api/v1/webhooks/[id]", byId(newWebhook, { name: "chat" })],
  ["DELETE /api/v1/webhooks/[id]", byId(newWebhook)],
  ["POST /api/v1/webhooks/[id]/test", byId(newWebhook)],
  ["GET /api/v1/webhooks/[id]/deliveries", byId(newWebhook)],
  ["POST /api/v1/webhooks", async (site) => ({ json: await webhookInput(site) })],
  // These make a list due. A fetch that changed something would be taken for the work of a refused call.
  ["POST /api/v1/lists", () => ({ json: { name: newName(), url: `${newUrl()}/empty` } })],
  ["PATCH /api/v1/lists/[list]", (site) => list({ url: `${newUrl()}/empty` })(site)],
];

export const MANAGEMENT_ROUTES = rows.map(([name, make, reach = "site"]): Row => [
  name,
  ["admin"],
  reach,
  make,
]);

const id = async (site: string) => ({ id: await newWebhook(site) });

export const MANAGEMENT_PAGES: Row[] = [
  ["/lists", ["admin"], "site"],
  ["/webhooks", ["admin"], "site"],
  ["/webhooks/[id]", ["admin"], "site", id],
];

export const MANAGEMENT_ACTIONS: Row[] = [
  ["addListAction", ["admin"], "site", (site) => ({ site, name: newName(), url: `${newUrl()}/empty` })],
  ["syncListAction", ["admin"], "site", newList],
  ["removeListAction", ["admin"], "site", newList],
  ["addWebhookAction", ["admin"], "site", webhookInput],
  ["testWebhookAction", ["admin"], "site", id],
  ["removeWebhookAction", ["admin"], "site", id],
];
