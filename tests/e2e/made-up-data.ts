import { callAction } from "../support/actions";
import { signInOverHttp } from "../support/http";
import { PASSWORD } from "../support/installation";
import { ADMIN, type Doorward, expect } from "./fixtures";

const LONG = "a-long-unbroken-name-".repeat(3).slice(0, 60);
const OWNER = "owner@example.com";

/** Gives every page something to show, with long values where a narrow screen has trouble. `peer` serves a list. */
export async function fillWithMadeUpData(doorward: Doorward, peer: string) {
  const actorFor = async (email: string) => {
    const cookie = (await signInOverHttp(doorward.url, email, PASSWORD)).cookie!;
    return async (name: string, input: object) => {
      const result = await callAction(doorward.url, name, input, { headers: { cookie } });
      expect(result, `${name}: ${result.message}`).toMatchObject({ ok: true });
      return result.data;
    };
  };
  const act = await actorFor(ADMIN);
  await act("createSiteAction", { slug: "shop", name: "Shop (made up)" });
  const [key] = await Promise.all([
    doorward.createKey("admin"),
    doorward.createUser(OWNER, "admin", "shop"),
    doorward.cli(
      "watch",
      "set",
      "probes",
      "--limit",
      "2",
      "--window",
      "10m",
      "--ban",
      "4h",
      "--on",
      "access-log",
      "--status",
      "404",
    ),
  ]);
  const post = async (path: string, json: object) =>
    expect((await doorward.request(path, { key, json })).status, path).toBeLessThan(300);

  const events = ["/.env", "/wp-login.php", `/${LONG}/${LONG}`].map((path) => ({
    kind: "access-log",
    ip: "2001:db8:1234:5678:9abc:def0:1234:5678",
    method: "GET",
    path,
    status: 404,
    userAgent: "Mozilla/5.0 (made up)",
  }));
  const follower = {
    host: "web-1",
    source: `/var/log/nginx/${LONG}.log`,
    lines: 12_345,
    unreadable: 2,
    events: 3,
  };
  await post("/api/v1/events", { events, follower });
  await act("createWatchAction", { name: "comments", limit: 1, window: "1m", observe: true });
  for (const ip of ["203.0.113.7", "203.0.113.7"])
    await post("/api/v1/attempts", { ip, watch: "comments", abuserId: "user-7" });
  for (const ip of ["198.51.100.0/24", "192.0.2.1", "127.0.0.2"])
    await post("/api/v1/spam-reports", { ip, reason: LONG, duration: "30d" });
  await doorward.request("/api/v1/blocks", { key });
  await doorward.request("/appeal", {
    from: "127.0.0.2",
    body: "message=Our+whole+class+shares+this+address.+(Made+up.)",
  });

  await act("allowAddressAction", { ip: "192.0.2.1", note: "The office (made up)" });
  await act("addListAction", { name: "drop", url: `${peer}/${LONG}.txt` });
  await act("addWebhookAction", {
    name: "Pager",
    url: `${peer}/hook`,
    events: ["report.filed", "appeal.filed"],
  });
  await act("testWebhookAction", { id: 1 });
  await act("createRoleAction", { name: "auditor", permissions: ["reports.read", "audit.read"] });
  await act("inviteUserAction", { email: `${LONG}@example.com`, role: "viewer", site: "default" });
  const asOwner = await actorFor(OWNER);
  for (const email of [ADMIN, `${LONG}@example.com`])
    await asOwner("inviteUserAction", { email, role: "moderator", site: "shop", grantIfExists: true });
}
