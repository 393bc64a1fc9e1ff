// What nft is told. Each script is one transaction.
//
// There is a hash set for each prefix length, and no interval set. That kind refuses ranges that overlap,
// and nft reads all of it back for each change, which takes a second at 100,000 elements.
import { formatNetwork, fullPrefix, type Network, widen } from "@/lib/address";
import type { Blocks, BlockSet } from "./blocks";
import { formatPorts, type Ports } from "./ports";

export const TABLE = "inet doorward";

/** Naming the table first makes it, so that there is always one to delete. */
export const REMOVE_SCRIPT = `table ${TABLE}\ndelete table ${TABLE}\n`;

export type Scope = {
  ports: Ports;
  /** The Doorward server's addresses. */
  spared: Network[];
  /** Connections that this machine opens come from this port or a higher one. */
  firstLocalPort: number;
};

const DAY_MS = 86_400_000;
/** The kernel refuses a timeout of some centuries. */
const LONGEST_MS = 36_500 * DAY_MS;
const HAS_PORTS = "meta l4proto { tcp, udp, sctp }";
const IP = { 4: "ip", 6: "ip6" };

/** Replaces the table. */
export function loadScript(blocks: Blocks, scope: Scope, now: number): string {
  const sets = [...blocks.sets.values()];
  const declarations = sets.map((set) => {
    const elements = liveElements(set, now);
    return `  set ${set.name} {\n    ${typeOf(set)}\n${elements && `    elements = {\n${elements}    }\n`}  }\n`;
  });
  const chain = (name: string, rules: string[]): string =>
    `  chain ${name} {\n${rules.map((rule) => `    ${rule}\n`).join("")}  }\n`;
  const chains = [chain("blocked", sets.map(dropRule)), chain("incoming", incomingRules(scope))];
  return `${REMOVE_SCRIPT}table ${TABLE} {\n${[...declarations, ...chains].join("")}}\n`;
}

/** Makes a change to a table that has `held`. */
export function changeScript(held: Blocks, change: Blocks, now: number): string {
  let script = "";
  for (const set of change.sets.values()) {
    const before = held.sets.get(set.name)?.ends;
    if (!before)
      script += `add set ${TABLE} ${set.name} { ${typeOf(set)} }\nadd rule ${TABLE} blocked ${dropRule(set)}\n`;
    // Older kernels keep the timeout of an element that is added again, and all refuse to delete one that ran out.
    const known = [...set.ends.keys()].filter((address) => before?.has(address)).join(", ");
    script += onElements("add", set, known) + onElements("delete", set, known);
    script += onElements("add", set, liveElements(set, now));
  }
  return script;
}

/** Fails unless the set has all of these. It is for `nft --check`, which changes nothing. */
export function probeScript(set: BlockSet, addresses: string[]): string {
  return onElements("delete", set, addresses.join(", "));
}

function incomingRules({ ports: { only, except }, spared, firstLocalPort }: Scope): string[] {
  return [
    // Before Docker rewrites the destination, so its ports are covered, under their published numbers.
    // After connection tracking, which tells a reply.
    "type filter hook prerouting priority -150; policy accept;",
    'iif "lo" accept',
    ...spared.map((server) => `${IP[server.family]} saddr ${formatNetwork(server)} accept`),
    // A block that covers the router must not end IPv6 for everyone.
    "icmpv6 type { nd-router-advert, nd-neighbor-solicit, nd-neighbor-advert } accept",
    "ct direction reply meta l4proto != tcp accept",
    "ct direction reply ct status snat accept",
    // A visitor's connection that is older than the tracking passes for ours, if our side speaks next.
    `ct direction reply tcp dport >= ${firstLocalPort} accept`,
    ...(except ? [`${HAS_PORTS} th dport { ${formatPorts(except)} } accept`] : []),
    only ? `${HAS_PORTS} th dport { ${formatPorts(only)} } jump blocked` : "jump blocked",
  ];
}

function typeOf({ family }: BlockSet): string {
  return `type ipv${family}_addr; flags timeout;`;
}

function dropRule({ name, family, prefix }: BlockSet): string {
  const full = fullPrefix(family);
  const ones = { family, prefix: full, words: Array<number>(full / 32).fill(0xffffffff) };
  const mask = prefix === full ? "" : ` & ${formatNetwork({ ...widen(ones, prefix), prefix: full })}`;
  return `${IP[family]} saddr${mask} @${name} counter drop`;
}

function onElements(verb: "add" | "delete", { name }: BlockSet, elements: string): string {
  return elements && `${verb} element ${TABLE} ${name} {\n${elements.trimEnd()}\n}\n`;
}

function liveElements({ family, prefix, ends }: BlockSet, now: number): string {
  const lines: string[] = [];
  for (const [address, endsAt] of ends) {
    const range = prefix === fullPrefix(family) ? "" : ` # ${address}/${prefix}`;
    if (endsAt > now) lines.push(`      ${address}${timeout(endsAt - now)},${range}\n`);
  }
  return lines.join("");
}

/** In days and seconds, because nft limits the digits of each. */
function timeout(ms: number): string {
  if (ms > LONGEST_MS) return "";
  const seconds = Math.ceil(ms / 1000);
  const days = Math.floor(seconds / 86_400);
  return ` timeout ${days > 0 ? `${days}d` : ""}${seconds % 86_400}s`;
}
