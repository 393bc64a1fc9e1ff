// The demo's sites and their visitors. All of it is made up. The addresses and the networks' numbers are from the ranges
// kept for documentation, and so belong to no country.
import type { Event } from "@/lib/events";
import { between, pick } from "./chance";

export const SITES = {
  default: { name: "Forum (made up)", host: "forum.example.com", requestsAMinute: 240 },
  shop: { name: "Shop (made up)", host: "shop.example.com", requestsAMinute: 130 },
  servers: { name: "Servers (made up)", host: "bastion.example.com", requestsAMinute: 0 },
};
export type Site = keyof typeof SITES;

export const REFUSED_SHARE = 0.08;
export const BLOCKED_RANGE = "192.0.2.192/26";

const NETWORKS = [
  { v4: ["203.0.113.", 0], v6: "a", country: "US", name: "Made-up Cloud" },
  { v4: ["203.0.113.", 64], v6: "f0", country: "DE", name: "Made-up Hosting" },
  { v4: ["198.51.100.", 64], v6: "7e2", country: "NL", name: "Made-up Proxies" },
  { v4: ["203.0.113.", 128], v6: "51", country: "SG", name: "Made-up Datacentre" },
  { v4: ["198.51.100.", 128], v6: "b4", country: "BR", name: "Made-up Broadband" },
  { v4: ["192.0.2.", 192], v6: "c9", country: "FR", name: "Made-up Mobile" },
] as const;

/** For an `.mmdb` file. */
export const PLACES = Object.fromEntries(
  NETWORKS.flatMap(({ v4, v6, country, name }, index) => {
    const entry = {
      country: { iso_code: country },
      autonomous_system_number: 64_500 + index,
      autonomous_system_organization: name,
    };
    return [`${v4[0]}${v4[1]}/26`, `2001:db8:${v6}::/48`].map((range) => [range, entry]);
  }),
);

export function newAttacker(v6Share = 0.3): string {
  const { v4, v6 } = pick([...NETWORKS]);
  if (Math.random() < v6Share) return `2001:db8:${v6}:${between(1, 0xffff).toString(16)}::1`;
  return `${v4[0]}${v4[1] + between(1, 62)}`;
}

export const customer = (): string => `192.0.2.${between(20, 180)}`;
export const PAGES = ["/", "/topics/latest", "/products", "/cart", "/about"];
export const BROWSER = "Mozilla/5.0 (made up)";

/** What some visitors keep doing, and the watch that counts it. */
export interface Habit {
  site: Site;
  /** As `doorward watch set` takes it. */
  watch: { name: string } & Record<string, unknown>;
  attemptsAMinute: number;
  event: (ip: string) => Pick<Event, "kind"> & Partial<Event>;
}

const web =
  (kind: string, method: string, paths: string[] | (() => string), status?: number): Habit["event"] =>
  () => ({
    kind,
    method,
    path: Array.isArray(paths) ? pick(paths) : paths(),
    userAgent: "made-up-script/1.0",
    ...(status && { status }),
  });

function sshGuess(ip: string): ReturnType<Habit["event"]> {
  const user = pick(["root", "admin", "ubuntu", "test", "git"]);
  const line = `sshd[${between(1000, 9999)}]: Failed password for ${user} from ${ip} port ${between(32_768, 60_999)} ssh2 (made up)`;
  return { kind: "ssh", user, line };
}

const missingPage = (): string => `/${pick(["admin", "backup", "old", "phpmyadmin"])}/${between(1, 99)}.php`;
const preset = (name: string): Habit["watch"] => ({ name, preset: name });

export const HABITS: Habit[] = [
  {
    site: "default",
    watch: preset("login-guessing"),
    attemptsAMinute: 12,
    event: web("gate", "POST", ["/login"]),
  },
  {
    site: "default",
    watch: preset("secrets"),
    attemptsAMinute: 0.05,
    event: web("gate", "GET", ["/.env", "/.git/config"]),
  },
  {
    site: "default",
    watch: preset("probing"),
    attemptsAMinute: 6,
    event: web("access-log", "GET", missingPage, 404),
  },
  {
    site: "default",
    watch: { name: "comments", limit: 5, window: "10m", ban: "1d", by: "abuser" },
    attemptsAMinute: 2,
    event: web("cast", "POST", ["/topics/42/comments"]),
  },
  {
    site: "shop",
    watch: preset("wordpress-guessing"),
    attemptsAMinute: 9,
    event: web("gate", "POST", ["/wp-login.php", "/xmlrpc.php"]),
  },
  {
    site: "shop",
    watch: { name: "search", limit: 20, window: "5m", ban: "1h", observe: true, on: "gate", path: "/search" },
    attemptsAMinute: 6,
    event: web("gate", "GET", ["/search"]),
  },
  { site: "servers", watch: preset("ssh-guessing"), attemptsAMinute: 6, event: sshGuess },
];

/** Of those who take up a habit, how many go over its limit. */
export const CROSSING_SHARE = 0.08;
