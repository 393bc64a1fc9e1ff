import { expect, onTestFinished, test } from "vitest";
import { formatNetwork } from "@/lib/address";
import { FeedReader, Refusal } from "@/lib/enforce/firewall/feed-reader";
import { ban, startScriptedFeed } from "../../support/scripted-feed";

async function setUp() {
  const feed = await startScriptedFeed();
  onTestFinished(() => feed.stop());
  const said: string[] = [];
  const source = { url: feed.url, key: "k", site: "shop", userAgent: "doorward-firewall/1.2.3" };
  return { feed, said, reader: new FeedReader(source, (text) => said.push(text)) };
}

const listed = ({ blocks }) => blocks.map(({ network, endsAt }) => `${formatNetwork(network)} ${endsAt}`);
const status = (code, body) => (response) => response.writeHead(code).end(body);

test("a list is given only once it is whole, though the server fails between its pages", async () => {
  const { feed, reader } = await setUp();
  feed.send({ reset: true, add: [ban("192.0.2.1")], more: true }, status(503, ""), {
    add: [ban("192.0.2.2")],
  });
  await expect(reader.next({ wait: true })).rejects.not.toBeInstanceOf(Refusal);
  const whole = await reader.next({ wait: true });
  expect([whole.isWhole, listed(whole)]).toEqual([true, ["192.0.2.1 Infinity", "192.0.2.2 Infinity"]]);

  feed.send({ remove: ["192.0.2.1"] });
  const change = await reader.next({ wait: true });
  expect([change.isWhole, listed(change)]).toEqual([false, ["192.0.2.1 0"]]);
  expect(feed.requests.map(({ url }) => url!.split("?")[1])).toEqual([
    "site=shop",
    "site=shop&since=c1",
    "site=shop&since=c1",
    "site=shop&since=c2&wait=25",
  ]);
  expect(feed.requests[0]!.headers["user-agent"]).toBe("doorward-firewall/1.2.3");
});

test("a second reset drops the pages of the first", async () => {
  const { feed, reader } = await setUp();
  feed.send({ reset: true, add: [ban("192.0.2.1")], more: true }, { reset: true, add: [ban("192.0.2.2")] });
  expect(listed(await reader.next())).toEqual(["192.0.2.2 Infinity"]);
});

test("what is no range or no time is told of, and never reaches nft", async () => {
  const { feed, reader, said } = await setUp();
  const add = [
    ban("192.0.2.1 }; flush ruleset"),
    { range: "192.0.2.2", expiresAt: "soon" },
    ban("192.0.2.3"),
  ];
  feed.send({ reset: true, add });
  expect(listed(await reader.next())).toEqual(["192.0.2.3 Infinity"]);
  expect(said).toEqual([expect.stringContaining("range cannot"), expect.stringContaining("end cannot")]);
});

test.each([
  [403, '{"message":"Not allowed."}', "403: Not allowed. DOORWARD_KEY"],
  [404, '{"message":"No such site."}', "No such site. Check DOORWARD_URL and --site"],
  [200, "<html>Sign in</html>", "not as Doorward does"],
  [200, "{}", "not as Doorward does"],
  [301, "", "answered 301"],
])("%i %s is a refusal, not an empty list", async (code, body, expected) => {
  const { feed, reader } = await setUp();
  feed.send(status(code, body));
  const error = await reader.next().catch((error) => error);
  expect(error).toBeInstanceOf(Refusal);
  expect(error.message).toContain(expected);
});

test("a ban lasts as long as the server means it to, on a machine whose clock is an hour ahead", async () => {
  const { feed, reader, said } = await setUp();
  const page = { reset: true, add: [ban("192.0.2.1", -3_000_000)], remove: [], cursor: "c", more: false };
  const date = new Date(Date.now() - 3_600_000).toUTCString();
  feed.send((response) => void response.setHeader("date", date).end(JSON.stringify(page)));
  const { blocks } = await reader.next();
  expect((blocks[0]!.endsAt - Date.now()) / 60_000).toBeCloseTo(10, 0);
  expect(said).toEqual([expect.stringContaining("ahead of the server's")]);
});
