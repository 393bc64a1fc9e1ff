// Every URL here names a server that the test started, so that even a broken guard reaches nothing else.
import { lookup } from "node:dns/promises";
import { once } from "node:events";
import { readFileSync, rmSync } from "node:fs";
import { createServer } from "node:http";
import { createServer as createTlsServer } from "node:https";
import type { AddressInfo } from "node:net";
import { text } from "node:stream/consumers";
import { expect, onTestFinished, test, vi } from "vitest";
import { readSettings, settingsSlot } from "@/lib/config/settings";
import { callOut } from "@/lib/notify/outbound/call";
import { makeCertificate } from "../../support/certificate";
import { scratchFolder } from "../../support/processes";
import { startReceiver } from "../../support/receiver";

vi.mock("node:dns/promises", () => ({ lookup: vi.fn() }));

const resolvesTo = (...addresses: string[]) =>
  vi
    .mocked(lookup)
    .mockReset()
    .mockResolvedValue(addresses.map((address) => ({ address, family: 4 })) as never);

function get(url: string, allow: string, more = {}) {
  settingsSlot.set(readSettings({ DOORWARD_OUTBOUND_ALLOW: allow }));
  return callOut(url, { headers: {}, limitMs: 30_000, maxBytes: 2 ** 20, ...more }, ({ bytes }) =>
    text(bytes),
  );
}

async function listening(server, host: string, port = 0) {
  await once(server.listen(port, host), "listening");
  onTestFinished(() => void server.close());
  return (server.address() as AddressInfo).port;
}

/** Two servers on one port: at 127.0.0.1, and at 127.0.0.2. */
async function twoServers() {
  const first = await startReceiver((response) => response.end("first"));
  const reached = vi.fn((_, response) => response.end("second"));
  await listening(createServer(reached), "127.0.0.2", first.port);
  return { first, reached, port: first.port };
}

test.each(["127.0.0.1", "2130706433", "0x7f.1", "[::ffff:127.0.0.1]", "localhost"])(
  "%s is not called unless it is allowed",
  async (host) => {
    const { port, requests } = await startReceiver();
    resolvesTo("127.0.0.1");
    await expect(get(`http://${host}:${port}/`, "")).rejects.toThrow(/loopback.*DOORWARD_OUTBOUND_ALLOW/);
    expect(requests).toEqual([]);
  },
);

test("it connects to the address that it judged, and resolves the name once", async () => {
  const { first, port } = await twoServers();
  resolvesTo("127.0.0.1", "127.0.0.2");
  expect(await get(`http://localhost:${port}/`, "127.0.0.2")).toBe("second");
  expect([first.requests, vi.mocked(lookup).mock.calls.length]).toEqual([[], 1]);
});

test("a host name can be allowed, which does not allow its address under another name", async () => {
  const { url, port } = await startReceiver((response) => response.end("reached"));
  resolvesTo("127.0.0.1");
  expect(await get(`http://localhost:${port}/`, "LocalHost")).toBe("reached");
  await expect(get(url, "localhost")).rejects.toThrow("loopback");
});

test("each redirect is judged", async () => {
  const { first, reached, port } = await twoServers();
  first.answer = (response) => response.writeHead(302, { location: `http://127.0.0.2:${port}/` }).end();
  await expect(get(first.url, "127.0.0.1")).rejects.toThrow("A redirect leads to 127.0.0.2");
  expect(reached).not.toHaveBeenCalled();
  expect(await get(first.url, "127.0.0.0/30")).toBe("second");
  expect(reached).toHaveBeenCalledOnce();
});

test("a password goes to its own server alone, and a POST follows no redirect", async () => {
  const other = await startReceiver();
  const first = await startReceiver((response) => response.writeHead(307, { location: other.url }).end());
  await get(first.url.replace("//", "//user:word@"), "127.0.0.1");
  await get(first.url, "127.0.0.1", { body: "{}" });
  expect(first.requests[0]!.headers.authorization).toBe(`Basic ${btoa("user:word")}`);
  expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});

test.each([
  ["a loop", (response) => response.writeHead(301, { location: "/" }).end(), {}, "more than 5 times"],
  ["another scheme", (response) => response.writeHead(301, { location: "data:,1" }).end(), {}, "no web URL"],
  ["too much", (response) => response.end(Buffer.alloc(2 ** 20 + 1)), {}, "larger than 1 MB"],
  ["silence", () => undefined, { limitMs: 200 }, "no complete answer"],
  ["an answer that never ends", (response) => response.write("a"), { limitMs: 200 }, "no complete answer"],
  [
    "one of no stated length",
    (response) => response.socket.write("HTTP/1.0 200 OK\r\n\r\na"),
    { limitMs: 200 },
    "no complete answer",
  ],
  [
    "half an answer",
    (response) => response.socket.end("HTTP/1.1 200 OK\r\ncontent-length: 9\r\n\r\na"),
    {},
    "broke",
  ],
  [
    "an upgrade",
    (response) => response.writeHead(101, { connection: "upgrade", upgrade: "x" }).end(),
    {},
    "broke",
  ],
])("%s is an error", async (_, answer, more, message) => {
  await expect(get((await startReceiver(answer)).url, "127.0.0.1", more)).rejects.toThrow(message);
});

test("a certificate is checked, and the error names no host", async () => {
  const folder = scratchFolder();
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const { cert, key } = makeCertificate(folder);
  const port = await listening(
    createTlsServer({ cert: readFileSync(cert), key: readFileSync(key) }),
    "127.0.0.1",
  );
  resolvesTo("127.0.0.1");
  await expect(get(`https://localhost:${port}/`, "127.0.0.1")).rejects.toThrow(
    /^The certificate is not trusted \(DEPTH_ZERO_SELF_SIGNED_CERT\)\.$/,
  );
});
