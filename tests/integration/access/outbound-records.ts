import { transaction } from "@/lib/db";
import { startLoopbackServer } from "../../support/loopback-server";
import { newName, SECRET } from "./records";

/** Serves a list, and takes a webhook's calls. */
export const peer = await startLoopbackServer(({ url }, response) =>
  response.end(url!.endsWith("/empty") ? "" : "198.51.100.200\n"),
);
export const newUrl = () => `${peer.url}/${newName()}`;

export async function newList(siteId: string) {
  const [name, dueAt] = [newName(), new Date(Date.now() + 3_600_000)];
  const data = { siteId, name, url: newUrl(), everySeconds: 3600, dueAt, createdBy: SECRET };
  await transaction((tx) => tx.subscription.create({ data }));
  return { site: siteId, name };
}

/** A site has room for only so many. */
export async function webhookInput(site: string) {
  await transaction((tx) => tx.webhook.deleteMany());
  return { site, url: newUrl(), events: ["appeal.filed"] };
}

export async function newWebhook(siteId: string) {
  const data = {
    siteId,
    name: SECRET,
    url: newUrl(),
    format: "slack",
    events: "appeal.filed",
    createdBy: "test",
  };
  return (await transaction((tx) => tx.webhook.create({ data }))).id;
}
