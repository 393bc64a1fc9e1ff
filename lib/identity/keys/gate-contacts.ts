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
import { replaceOlderRows } from "@/lib/db/upsert";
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
  saved?: { visitor: Visitor; when: number; problem: GateContact["problem"] };
}

const SAVE_EVERY_MS = 5 * SECOND;
const SAVED_AT_ONCE = 500;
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
  const due = [...lastQuestions]
    .filter(([, question]) => isDue(question, now))
    .sort(([, a], [, b]) => (a.saved?.when ?? 0) - (b.saved?.when ?? 0))
    .slice(0, SAVED_AT_ONCE)
    .map(([keyId, question]) => {
      const { siteId, at, visitor } = question;
      const problem = problemOf(question);
      const address = problem === "missing" ? null : formatNetwork(visitor.address);
      const row = { keyId, siteId, at: new Date(at), visitor: address, problem };
      return { question, row, saved: { visitor, when: now, problem } };
    });
  if (due.length === 0) return;
  await transaction(async (tx) => {
    const where = { id: { in: due.map(({ row }) => row.keyId) } };
    const ids = new Set((await tx.apiKey.findMany({ where, select: { id: true } })).map(({ id }) => id));
    const rows = due.map(({ row }) => row).filter(({ keyId }) => ids.has(keyId));
    // Another instance may have had a later request.
    await replaceOlderRows(tx, "GateContact", rows, { key: ["keyId"], time: "at" });
  });
  for (const { question, saved } of due) question.saved = saved;
}

function isDue(question: Question, now: number): boolean {
  const { saved, visitor } = question;
  if (!saved) return true;
  return (
    saved.visitor !== visitor && (now - saved.when >= SAVE_EVERY_MS || saved.problem !== problemOf(question))
  );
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
