import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { agentCommand, agentService, firewall, follower } from "@/lib/connect/configs/agents";
import { caddyConfig } from "@/lib/connect/configs/caddy";
import { NEXT_PROXY, nextClient } from "@/lib/connect/configs/next";
import { nginxConfig } from "@/lib/connect/configs/nginx";
import { traefikConfig } from "@/lib/connect/configs/traefik";
import { connectInput } from "@/lib/connect/connect-input";

const proxy = {
  hosts: ["example.com"],
  upstream: "127.0.0.1:8080",
  doorward: "127.0.0.1:3000",
  key: "YOUR_KEY",
};
const agent = { url: "https://doorward.example.com", key: "…" };
const url = "http://127.0.0.1:3000";

/** Both packages have the same entry points. */
const inEither = (code: string) => code.replaceAll("@doorward/kit/", "doorward/");

test.each([
  ["reverse-proxies.md", "nginx", nginxConfig(proxy)],
  ["reverse-proxies.md", "Caddy", caddyConfig({ ...proxy, key: "{$DOORWARD_KEY}" })],
  ["reverse-proxies.md", "Traefik", traefikConfig(proxy)],
  [
    "protecting-an-application.md",
    "the client",
    nextClient({ url, publicUrl: url, site: "blog", proxies: 1 }),
  ],
  ["protecting-an-application.md", "proxy.ts", NEXT_PROXY],
  ["logs.md", "the follower", agentService(follower("ssh"), agent)],
  ["firewall.md", "the agent", agentService(firewall("80,443"), agent)],
])("%s has the Connect page's configuration of %s", (page, _name, config) => {
  const text = readFileSync(resolve(import.meta.dirname, "../../../docs", page), "utf8");
  const blocks = [...inEither(text).matchAll(/^```\w+\n(.*?)^```/gms)].map((match) => match[1]);
  expect(blocks).toContain(inEither(config));
});

const GOOD = [
  { target: "nginx", hosts: "example.com", upstream: "app:8080", doorward: "[::1]:3000" },
  { target: "next", url, proxies: "1" },
  { target: "log", url, source: "/var/log/auth.log" },
  { target: "log", url, source: "ssh" },
  { target: "firewall", url, exceptPorts: "80,443" },
];

test.each(GOOD)("no value for $target can hold syntax", (good) => {
  expect(connectInput.safeParse(good).error).toBeUndefined();
  const taken = Object.entries(good).flatMap(([name, value]) =>
    [..."'\"`$;{}\\()<>|&#%!", "\nx"]
      .flatMap((syntax) => [value + syntax, `${value.slice(0, -1)}${syntax}${value.at(-1)}`])
      .filter((text) => connectInput.safeParse({ ...good, [name]: text }).success),
  );
  expect(taken).toEqual([]);
});

test.each([
  [0, "hosts", "*.example.com"],
  [0, "hosts", "import"],
  [0, "hosts", ","],
  [0, "hosts", "example.com/shop"],
  [0, "upstream", "https://app:8443"],
  [0, "upstream", "app:65536"],
  [0, "doorward", "doorward"],
  [1, "url", "https://user:password@example.com"],
  [1, "url", "https://example.com/doorward"],
  [2, "source", "--from-start"],
  [4, "exceptPorts", "443-80"],
])("a value that would not work is refused by name: %s, %s, %s", (good, name, value) => {
  expect(connectInput.safeParse({ ...GOOD[good], [name]: value }).error?.issues[0]?.path[0]).toBe(name);
});

test("what people type is tidied", () => {
  const given = { ...GOOD[0], hosts: "Bücher.example, a.example a.example", upstream: "http://app:8080/" };
  expect(connectInput.parse(given)).toMatchObject({
    hosts: ["xn--bcher-kva.example", "a.example"],
    upstream: "app:8080",
  });
});

test("a pattern with a space reaches the follower as one argument", () => {
  const command = agentCommand(follower("/e* b/?.log"), { url: "http://[::1]:3000", key: "dw_a" });
  const stub = `doorward() { printf '%s\\n' "$DOORWARD_URL" "$DOORWARD_KEY" "$@"; }\n`;
  expect(execFileSync("sh", ["-c", stub + command], { encoding: "utf8" })).toBe(
    "http://[::1]:3000\ndw_a\nfollow\n/e* b/?.log\n",
  );
});
