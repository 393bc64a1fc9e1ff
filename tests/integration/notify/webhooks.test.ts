import { Webhook } from "standardwebhooks";
import { expect, onTestFinished, test, vi } from "vitest";
import { parseAddress } from "@/lib/address";
import { parseInput } from "@/lib/config/fields";
import { readSettings, settingsSlot } from "@/lib/config/settings";
import { db, transaction } from "@/lib/db";
import { mailStatus } from "@/lib/notify/mail/mail-status";
import { addWebhook, addWebhookInput } from "@/lib/notify/webhooks/add-webhook";
import { listDeliveries, listWebhooks, webhookWarnings } from "@/lib/notify/webhooks/find-webhooks";
import { queueEvents } from "@/lib/notify/webhooks/queue-events";
import { removeWebhook } from "@/lib/notify/webhooks/remove-webhook";
import { sendWebhooks } from "@/lib/notify/webhooks/send-webhooks";
import { testWebhook } from "@/lib/notify/webhooks/test-webhook";
import { createSite } from "@/lib/sites/create-site";
import { fileAppeal } from "@/lib/spam/appeals/file-appeal";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { authorizerFor, NO_ORIGIN } from "@/policies";
import { block, castTimes, openDoorward, operator, reports, watch } from "../../support/in-process";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver";
import { importText } from "../lists/importing";

const IP = "203.0.113.7";
const send = () => sendWebhooks(new AbortController().signal);
const pass = (seconds: number) => vi.setSystemTime(Date.now() + seconds * 1000);
const add = (input: object, auth = operator) => addWebhook(auth, parseInput(addWebhookInput, input));
const appeal = (message: string) =>
  fileAppeal({ address: parseAddress(IP)! } as never, NO_ORIGIN, { message, email: "visitor@example.com" });
const outcomes = async (id: number) =>
  (await listDeliveries(operator, { id })).data.map(({ outcome }) => outcome).reverse();

/** The clock stands still until a test moves it. */
async function setUp(more = {}) {
  const server = await startReceiver();
  const { settings } = await openDoorward({ env: ALLOW_LOOPBACK });
  vi.useFakeTimers({ toFake: ["Date"] });
  onTestFinished(() => void vi.useRealTimers());
  const added = await add({ url: `${server.url}/hidden-token`, ...more });
  return { server, settings, ...added, bodies: () => server.requests.map(({ body }) => JSON.parse(body)) };
}

function flood(count: number) {
  const data = (n: number) => ({ id: String(n), site: "default", ip: IP, reportId: "1", message: "Please" });
  const events = Array.from({ length: count }, (_, n) => ({ type: "appeal.filed" as const, data: data(n) }));
  return transaction((tx) => queueEvents(tx, events));
}

test("a report, an appeal and a clear each arrive once, signed as Standard Webhooks", async () => {
  const { server, secret } = await setUp();
  await watch("default", { limit: 1, window: "1m" });
  await castTimes(4, IP);
  const { id } = (await reports())[0]!;
  await appeal("It wasn’t me");
  await clearReport(operator, { id });
  await Promise.all([send(), send()]);
  await send();

  const verified = server.requests.map(({ body, headers }) =>
    new Webhook(secret!).verify(body, headers as never),
  );
  const url = `http://127.0.0.1:3000/spam-reports/${id}`;
  expect(verified).toHaveLength(3);
  const told = (type: string, data: object) =>
    expect.objectContaining({ type, data: expect.objectContaining(data) });
  expect(verified).toEqual(
    expect.arrayContaining([
      told("report.filed", { id, ip: IP, site: "default", watch: "default", enforced: true, url }),
      told("appeal.filed", { reportId: id, ip: IP, message: "It wasn’t me" }),
      told("report.cleared", { id, clearedBy: "test" }),
    ]),
  );
  expect(JSON.stringify(verified)).not.toContain("visitor@");
});

test("it hears of the chosen events on its own site, and of no import", async () => {
  const { bodies } = await setUp({ events: ["report.filed"] });
  await createSite(operator, { slug: "shop" });
  await block(IP, { site: "shop" });
  await importText("198.51.100.1");
  await block(IP);
  await clearReport(operator, await block(IP));
  await send();
  expect(bodies()).toMatchObject([{ type: "report.filed", data: { site: "default", source: "manual" } }]);
});

test("a site with no webhook costs no query", async () => {
  await removeWebhook(operator, await setUp());
  const event = { type: "appeal.filed", data: { site: "default" } };
  await expect(queueEvents({} as never, [event as never])).resolves.toBeUndefined();
});

test("a failure is tried again with the same id, no sooner than asked, and warns meanwhile", async () => {
  const { server, id } = await setUp();
  server.answer = (response) => response.writeHead(429, { "retry-after": "60" }).end();
  await block(IP);
  await send();
  expect(await webhookWarnings()).toMatchObject([{ message: expect.stringContaining("429") }]);
  expect((await mailStatus(operator)).waiting).toEqual([]);
  server.answer = (response) => response.writeHead(204).end();
  pass(59);
  await send();
  expect(server.requests).toHaveLength(1);
  pass(2);
  await send();
  const [first, second] = server.requests.map(({ headers, body }) => [headers["webhook-id"], body]);
  expect([second, await outcomes(id), await webhookWarnings()]).toEqual([first, ["failed", "delivered"], []]);
});

test("a message that is always refused is given up, and the next goes", async () => {
  const { server, id } = await setUp();
  server.answer = (response, { body }) => response.writeHead(body.includes(IP) ? 400 : 200).end();
  await block(IP);
  await block("203.0.113.8");
  for (let round = 0; round < 8; round++, pass(300)) await send();
  expect(await outcomes(id)).toEqual([...Array(7).fill("failed"), "dropped", "delivered"]);
});

test("in a flood a program gets every event, in digests", async () => {
  const { bodies } = await setUp();
  await flood(450);
  await send();
  pass(60);
  await send();
  expect(bodies().map(({ data }) => data.count ?? 1)).toEqual([...Array(10).fill(1), 200, 200, 40]);
  const ids = bodies().flatMap((body) => (body.data.events ?? [body]).map(({ data }) => Number(data.id)));
  expect(ids).toEqual([...Array(450).keys()]);
});

test("in a flood a chat gets one summary", async () => {
  const { bodies } = await setUp({ format: "discord" });
  await flood(450);
  await send();
  pass(6);
  await send();
  expect(bodies()).toHaveLength(11);
  expect(bodies()[10].content).toMatch(/^Digest: 440 events[^]*and 430 more/);
});

const HOSTILE = "``` @everyone <!channel> <@U123> <@&42> [pay](https://example.com) & ";

test("a visitor's text mentions nobody on Slack, and fits", async () => {
  const { bodies } = await setUp({ format: "slack", events: ["appeal.filed"] });
  await block(IP);
  await appeal(HOSTILE + "<".repeat(1900));
  await send();
  const [{ text, blocks }] = bodies();
  expect(text).toBe(`Appeal from ${IP} on default, against R-1`);
  expect(blocks[1].text).toMatchObject({
    verbatim: true,
    text: expect.stringMatching(/^```[^<>`]*&lt;```$/),
  });
  expect(blocks[1].text.text).toContain("&lt;!channel&gt;");
  expect(blocks[1].text.text).not.toMatch(/@\w|:\/\//);
  expect(blocks[1].text.text.length).toBeLessThanOrEqual(3000);
});

test("a visitor's text mentions nobody on Discord, and fits", async () => {
  const { bodies } = await setUp({ format: "discord", events: ["appeal.filed"] });
  await block(IP);
  await appeal(HOSTILE + "@".repeat(1900));
  await send();
  const [{ content, allowed_mentions }] = bodies();
  const parts = content.split("```");
  expect([allowed_mentions, parts.length]).toEqual([{ parse: [] }, 3]);
  expect(parts[1]).toContain("everyone");
  expect(parts[1]).not.toMatch(/@[\w&]|:\/\//);
  expect(content.length).toBeLessThanOrEqual(2000);
});

test("a test says how it went, and nothing that is shown holds the URL or the secret", async () => {
  const { server, settings, id, secret, bodies } = await setUp();
  await testWebhook(operator, { id });
  expect(bodies()).toMatchObject([{ type: "test" }]);
  const failure = () => testWebhook(operator, { id }).catch(String);
  server.answer = (response, { url }) => response.writeHead(302, url, { location: url }).end(url);
  const errors = [await failure()];
  await server.stop();
  errors.push(await failure(), (await add({ url: `${server.url}/hidden-token` }).catch(String)) as string);
  await server.restart();
  settingsSlot.set(readSettings({ ...settings, DOORWARD_OUTBOUND_ALLOW: "" }));
  errors.push(await failure(), (await add({ url: `${server.url}/hidden-token/2` }).catch(String)) as string);
  const causes = ["follows no redirect", "refused", "webhook 1", "loopback", "loopback"];
  expect(errors).toEqual(causes.map((cause) => expect.stringContaining(cause)));
  expect(server.requests).toHaveLength(2);

  const site = { siteId: "default" };
  const shown = [
    listWebhooks(operator, site),
    listDeliveries(operator, { id }),
    webhookWarnings(),
    db().auditEvent.findMany(),
  ];
  const text = JSON.stringify([errors, await Promise.all(shown)]);
  for (const hidden of ["hidden-token", server.url, secret]) expect(text).not.toContain(hidden);
});

test("making one needs the right to read addresses, and appeals the right to read those", async () => {
  const { server } = await setUp();
  const holding = (...more) => {
    const roles = [{ role: "own", siteId: null, permissions: ["webhooks.manage", "reports.read", ...more] }];
    return authorizerFor({
      subject: { kind: "user", id: "a", label: "a", siteId: null, roles },
      origin: NO_ORIGIN,
    });
  };
  const input = { url: server.url, events: ["report.filed"] };
  await expect(add(input, holding())).rejects.toThrow("reports.readAddresses");
  await expect(add({ url: server.url }, holding("reports.readAddresses"))).rejects.toThrow("appeals.answer");
  expect(await add(input, holding("reports.readAddresses"))).toMatchObject({ id: 2 });
});

test("nothing is sent to a webhook that was removed", async () => {
  const { server, id } = await setUp();
  await block(IP);
  await removeWebhook(operator, { id });
  await send();
  expect([server.requests, await db().outboxMail.count()]).toEqual([[], 0]);
});
