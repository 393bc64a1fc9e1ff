// Each key's last question about a visitor, which tells whether a site is connected and whether its proxy names them.
import {
  type Client as Visitor,
  covers,
  formatNetwork,
  maskNetwork,
  parseAddress,
  specialSpace,
} from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { db, type GateContact as Row, transaction } from "@/lib/db";
import { SECOND } from "@/lib/runtime/job";
import type { Auth } from "@/policies";
import { findKey } from "./manage-keys";

export const GATE_PROBLEMS = {
  missing: "Its last request named no visitor in X-Forwarded-For.",
  trusted: "Its last request named a trusted proxy, not a visitor.",
  loopback: "Its last request named a loopback address, which is probably a proxy's.",
  private: "Its last request named a private address, which is probably a proxy's.",
};

export interface GateContact {
  at: Date;
  /** Null when it was missing. Masked for a caller who may not read addresses. */
  visitor: string | null;
  problem: keyof typeof GATE_PROBLEMS | null;
}

interface Question {
  siteId: string;
  at: number;
  visitor: Visitor;
  forwardedFor: string | undefined;
  saved?: { at: number; when: number; problem: GateContact["problem"] };
}

const SAVE_EVERY_MS = 5 * SECOND;
const lastQuestions = new Map<string, Question>();

/** On the gate's path, so it only remembers. */
export function noteGateContact(
  { context: { subject } }: Auth,
  siteId: string,
  visitor: Visitor,
  forwardedFor: string | undefined,
  at: number,
): void {
  if (subject?.kind !== "key") return;
  const last = lastQuestions.get(subject.id);
  if (!last) return void lastQuestions.set(subject.id, { siteId, at, visitor, forwardedFor });
  last.siteId = siteId;
  last.at = at;
  last.visitor = visitor;
  last.forwardedFor = forwardedFor;
}

function problemOf({ visitor: { address, isProxy }, forwardedFor = "" }: Question): GateContact["problem"] {
  const { trustedProxies, countPrivate } = settings();
  if (isProxy && forwardedFor.split(",").some((hop) => !parseAddress(hop.trim()))) return "missing";
  if (trustedProxies.some((range) => covers(range, address))) return "trusted";
  const space = countPrivate ? null : specialSpace(address);
  if (space === "loopback") return "loopback";
  return space === "private" || space === "link-local" || space === "unspecified" ? "private" : null;
}

/** A key's first question, or a change for better or worse, is stored at the next call. The others wait a little. */
export async function saveGateContacts(): Promise<void> {
  const now = Date.now();
  const due = [...lastQuestions].flatMap(([keyId, question]) => {
    const { siteId, at, visitor, saved } = question;
    const problem = problemOf(question);
    if (saved?.problem === problem && (saved.at === at || now - saved.when < SAVE_EVERY_MS)) return [];
    const address = problem === "missing" ? null : formatNetwork(visitor.address);
    return { question, keyId, data: { siteId, at: new Date(at), visitor: address, problem } };
  });
  if (due.length === 0) return;
  await transaction(async (tx) => {
    for (const { keyId, data } of due) {
      const key = await tx.apiKey.findUnique({ where: { id: keyId }, select: { contact: true } });
      // Another instance may have had a later request.
      if (!key || (key.contact && key.contact.at > data.at)) continue;
      await tx.gateContact.upsert({ where: { keyId }, create: { keyId, ...data }, update: data });
    }
  });
  for (const { question, data } of due) question.saved = { at: +data.at, when: now, problem: data.problem };
}

export function presentContact(auth: Auth, { siteId, at, visitor, problem }: Row): GateContact {
  const whole = visitor === null || auth.can("spamReport.readAddress", { siteId });
  return {
    at,
    visitor: whole ? visitor : formatNetwork(maskNetwork(parseAddress(visitor)!)),
    problem: problem as GateContact["problem"],
  };
}

/** Null until the key has asked the gate, or checked an address. */
export async function gateContactOf(auth: Auth, input: { id: string }): Promise<GateContact | null> {
  await auth.authorize("apiKey.list");
  const { id } = await findKey(auth, input);
  const row = await db().gateContact.findUnique({ where: { keyId: id } });
  return row && presentContact(auth, row);
}
