import { expect, test } from "vitest";
import { db } from "@/lib/db";
import { PRESET_NAMES } from "@/lib/events";
import { startDns } from "../../support/dns";
import { openDoorward, reports, watch } from "../../support/in-process";
import { post, times } from "./posting";

const request = (method: string, path: string, status = 200) => ({
  kind: "access-log",
  method,
  path,
  status,
});
const gets = (...paths: string[]) => paths.map((path) => request("GET", path, 404));

/** Made up. Each list of `trips` is one visitor who must be reported, and each of `innocent` one who must not. */
const SAMPLES = {
  "ssh-guessing": {
    trips: [times(6, (n) => ({ kind: "ssh", user: `user${n}` }))],
    innocent: [times(4, () => ({ kind: "ssh", user: "ann" }))],
  },
  "login-guessing": {
    trips: [
      times(11, () => request("POST", "/users/sign_in", 401)),
      times(11, () => request("POST", "/login;x")),
    ],
    innocent: [
      [...times(30, () => request("GET", "/login")), ...times(4, () => request("POST", "/login", 401))],
    ],
  },
  "wordpress-guessing": {
    trips: [
      times(11, () => request("POST", "//xmlrpc.php")),
      times(11, () => request("POST", "/blog/wp-login.php?x")),
    ],
    innocent: [
      [
        request("POST", "/wp-login.php", 302),
        ...times(60, () => request("POST", "/wp-admin/admin-ajax.php")),
      ],
    ],
  },
  probing: {
    trips: [times(16, (n) => request("GET", `/admin${n}.php`, 404))],
    innocent: [
      times(40, (n) => request("GET", `/photos/${n}.jpg`, 404)),
      times(40, () => request("GET", "/feed", 404)),
    ],
  },
  secrets: {
    trips: [gets("/.env"), gets("/api/.env"), gets("/.git/config"), gets("/%2eaws/credentials")],
    innocent: [
      gets(
        "/blog/using-.env-files",
        "/.well-known/security.txt",
        "/ann/app.git/HEAD",
        "/ann/app/blob/main/.env",
      ),
    ],
  },
  "path-traversal": {
    trips: [
      gets("/static/../../../etc/passwd"),
      gets("/cgi-bin/.%2e/.%2e/bin/sh"),
      gets("/a/%252e%252e%252fx"),
      gets("/a/..%5c..%5cx"),
    ],
    innocent: [gets("/docs/../index.html", "/man/etc/passwd", "/compare/v1...v2", "/wait.../more")],
  },
  flood: {
    trips: [times(601, () => request("GET", "/search"))],
    innocent: [
      [
        ...times(60, (n) => request("GET", `/page/${n}`)),
        ...times(900, (n) => request("GET", `/tiles/${n}.png`)),
      ],
    ],
  },
};

test.each(PRESET_NAMES)("the preset %s reports its samples, and spares the innocent", async (preset) => {
  await openDoorward();
  await watch("w", { preset });
  const { trips, innocent } = SAMPLES[preset];
  for (const [n, events] of [...trips, ...innocent].entries())
    await post(events.map((event) => ({ ...event, ip: `203.0.113.${n}` })));
  expect((await reports({ sort: "address" })).map(({ ip }) => ip)).toEqual(
    trips.map((_, n) => `203.0.113.${n}`),
  );
});

test("a search engine is spared when DNS confirms it both ways, or cannot say", async () => {
  const dns = await startDns({
    "PTR 1.113.0.203.in-addr.arpa": "crawl-1.googlebot.com",
    "A crawl-1.googlebot.com": "203.0.113.1",
    "PTR 2.113.0.203.in-addr.arpa": "crawl-1.googlebot.com",
    "PTR 3.113.0.203.in-addr.arpa": "googlebot.com.example.test",
    "A googlebot.com.example.test": "203.0.113.3",
    "PTR 5.113.0.203.in-addr.arpa": "SERVFAIL",
    [`PTR 1.${"0.".repeat(23)}8.b.d.0.1.0.0.2.ip6.arpa`]: "six.googlebot.com",
    "AAAA six.googlebot.com": "2001:db8::1",
  });
  await openDoorward({ env: { DOORWARD_DNS_SERVERS: dns.address } });
  await watch("w", { preset: "secrets" });
  const visit = (ip: string, userAgent = "Mozilla/5.0 (compatible; Googlebot/2.1)") =>
    post([{ kind: "gate", path: "/.env", ip, userAgent }]);
  await visit("203.0.113.6", "curl/8");
  expect(dns.asked).toEqual([]);
  for (const n of [1, 1, 2, 3, 4, 5]) await visit(`203.0.113.${n}`);
  await visit("2001:db8::1");

  expect((await reports({ sort: "address" })).map(({ ip }) => ip!.at(-1)).join()).toBe("2,3,4,6");
  const vetoes = await db().veto.findMany({ orderBy: { id: "asc" } });
  expect(vetoes.map(({ ip, failed }) => `${ip} ${failed}`)).toEqual([
    "203.0.113.1 false",
    "203.0.113.1 false",
    "203.0.113.5 true",
    "2001:db8::1 false",
  ]);
  expect(dns.asked.filter((question) => question.startsWith("PTR 1.113"))).toHaveLength(1);
});
