import { formatNetwork, type Network } from "@/lib/address";
import { installation } from "@/lib/config/settings";
import type { BlockedVisit } from "@/lib/kit/config";
import { plainPage } from "@/lib/text/plain-page";
import { type Block, referenceOf } from "../blocklist/lookup";

const BLOCKED = plainPage("Your address is blocked", "stop");
const NOT_BLOCKED = plainPage("Your address is not blocked", "good");

export function visitOf(siteId: string, address: Network, { id, expiresAt }: Block): BlockedVisit {
  return {
    ip: formatNetwork(address),
    reference: referenceOf(id),
    expiresAt: expiresAt === Infinity ? null : new Date(expiresAt),
    appealUrl: `${installation().url}/appeal?site=${siteId}`,
  };
}

function escape(text: string): string {
  return text.replace(/[&<>"']/g, (character) => `&#${character.charCodeAt(0)};`);
}

/** `below` is HTML: the form, a link to it, or what became of an appeal. */
export function blockedPage({ ip, reference, expiresAt }: BlockedVisit, below: string): string {
  const end = expiresAt
    ? `ends at <time>${expiresAt.toISOString().slice(0, 19).replace("T", " ")} UTC</time>`
    : "lasts until a moderator lifts it";
  const facts = `<p>Requests from <code>${ip}</code> are refused. If you share a network, someone else may be the cause.</p><p>The block ${end}. Its reference is <code>${reference}</code>.</p>`;
  return BLOCKED(facts + below);
}

export function notBlockedPage(ip: string): string {
  return NOT_BLOCKED(`<p>Nothing here blocks <code>${ip}</code>. Go back and try again.</p>`);
}

export function notice(text: string): string {
  return `<p role="status"><strong>${escape(text)}</strong></p>`;
}

export function appealForm(siteId: string, { message = "", email = "" } = {}): string {
  return `<form method="post" action="/appeal?site=${escape(siteId)}"><label>Is this a mistake? Tell us why<textarea name="message" rows="4" maxlength="2000" required>${escape(message)}</textarea></label><label>Email (optional)<input type="email" name="email" value="${escape(email)}"></label><button>Send appeal</button></form>`;
}

export function appealLink({ appealUrl }: BlockedVisit): string {
  return `<p>If this is a mistake, <a href="${escape(appealUrl)}">send an appeal</a>.</p>`;
}
