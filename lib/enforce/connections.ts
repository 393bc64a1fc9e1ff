// The health of all that asks Doorward, feeds it or enforces its blocks, in one list.
import { db } from "@/lib/db";
import { GATE_PROBLEMS, presentContact } from "@/lib/identity/keys/gate-contacts";
import { MINUTE } from "@/lib/runtime/job";
import { DEFAULT_SITE } from "@/lib/sites/built-in";
import { troubleOf, TROUBLES } from "@/lib/spam/followers/followers";
import { SILENCE } from "@/lib/spam/followers/silence";
import { isEmpty, narrowed, type OnSites, sitesInView, type View } from "@/lib/spam/stats/sites-in-view";
import type { Auth } from "@/policies";
import { isMissed } from "./enforcers/enforcers";
import type { EnforcerKind } from "./enforcers/record-pull";

/** A site may have no visitor for a while, so this is no fault. */
const QUIET_MS = 60 * MINUTE;
const STATES = ["failing", "quiet", "unused", "working"] as const;

export interface Connection {
  id: string;
  kind: "gate" | "follower" | EnforcerKind;
  siteId: string;
  name: string;
  /** The last visitor of a gate key, a follower's host, or the key of a firewall. */
  detail: string | null;
  seenAt: Date | null;
  state: (typeof STATES)[number];
  /** A sentence, while it is failing. */
  problem?: string | undefined;
}

const isQuiet = (at: Date): boolean => Date.now() - +at > QUIET_MS;

/** Those that fail come first. Null for a caller who manages neither keys nor watches in view. */
export async function listConnections(auth: Auth, view: View): Promise<Connection[] | null> {
  await sitesInView(auth, view);
  const [keys, agents] = [narrowed(auth, view, "apiKey.manage"), narrowed(auth, view, "watch.manage")];
  if (isEmpty(keys) && isEmpty(agents)) return null;
  const all = [...(await gateKeys(auth, keys)), ...(await followers(agents)), ...(await enforcers(agents))];
  return all.sort((a, b) => STATES.indexOf(a.state) - STATES.indexOf(b.state));
}

async function gateKeys(auth: Auth, sites: OnSites): Promise<Connection[]> {
  const working = { revokedAt: null, OR: [{ expiresAt: null }, { expiresAt: { gt: new Date() } }] };
  const contacts = await db().gateContact.findMany({
    where: { ...sites, key: working },
    include: { key: { select: { name: true, siteId: true } } },
    orderBy: { keyId: "asc" },
  });
  const unused = await db().apiKey.findMany({
    where: {
      ...sites,
      ...working,
      lastUsedAt: null,
      contact: null,
      role: { permissions: { some: { permission: "gate.call" }, none: { permission: "reports.read" } } },
    },
    orderBy: { id: "asc" },
  });
  const heard = contacts
    // A key that holds everywhere is not one site's to know of.
    .filter(({ keyId, key }) => auth.can("apiKey.manage", { id: keyId, siteId: key.siteId }))
    .map((row): Connection => {
      const { at, visitor, problem } = presentContact(auth, row);
      return {
        id: row.keyId,
        kind: "gate",
        siteId: row.siteId,
        name: row.key.name,
        detail: visitor,
        seenAt: at,
        state: problem ? "failing" : isQuiet(at) ? "quiet" : "working",
        problem: problem ? GATE_PROBLEMS[problem] : undefined,
      };
    });
  return [
    ...heard,
    ...unused.map(({ id, name, siteId }): Connection => ({
      id,
      kind: "gate",
      siteId: siteId ?? DEFAULT_SITE,
      name,
      detail: null,
      seenAt: null,
      state: "unused",
    })),
  ];
}

async function followers(sites: OnSites): Promise<Connection[]> {
  const rows = await db().follower.findMany({
    where: { ...sites, ended: false },
    orderBy: { createdAt: "asc" },
  });
  return rows.map((row) => {
    const { id, siteId, source, host, seenAt } = row;
    const trouble = troubleOf(row);
    const problem = trouble ? `It ${TROUBLES[trouble][0]}.` : undefined;
    return {
      id,
      kind: "follower",
      siteId,
      name: source,
      detail: host,
      seenAt,
      state: problem ? "failing" : "working",
      problem,
    };
  });
}

async function enforcers(sites: OnSites): Promise<Connection[]> {
  const rows = await db().enforcer.findMany({ where: sites, orderBy: { createdAt: "asc" } });
  return rows.map((row) => {
    const { id, siteId, ip, caller, seenAt } = row;
    const problem = isMissed(row) ? `It ${SILENCE[0]}.` : undefined;
    const state = problem ? "failing" : isQuiet(seenAt) ? "quiet" : "working";
    return { id, kind: row.kind as EnforcerKind, siteId, name: ip, detail: caller, seenAt, state, problem };
  });
}
