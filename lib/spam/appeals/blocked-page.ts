// Plain HTML with no script and no asset: it is sent to floods, and shown on other sites' hosts by their proxies.
import { formatNetwork, type Network } from "@/lib/address";
import { installation } from "@/lib/config/settings";
import type { BlockedVisit } from "@/lib/kit/config";
import { type Block, referenceOf } from "../blocklist/lookup";

const STYLE = [
  ":root{color-scheme:light dark;background:Canvas}a{color:inherit}",
  "body{font:16px/1.5 system-ui,sans-serif;max-width:30rem;margin:10vh auto;padding:0 1rem}",
  "h1{font-size:1.4rem}code{overflow-wrap:anywhere}label{display:block;margin:1rem 0}",
  "textarea,input,button{font:inherit;padding:.5rem;box-sizing:border-box}textarea,input{width:100%}",
].join("");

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

function document(title: string, body: string): string {
  return `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width,initial-scale=1"><title>${title}</title><style>${STYLE}</style><main><h1>${title}</h1>${body}</main></html>`;
}

/** `below` is HTML: the form, a link to it, or what became of an appeal. */
export function blockedPage({ ip, reference, expiresAt }: BlockedVisit, below: string): string {
  const end = expiresAt
    ? `ends at ${expiresAt.toISOString().slice(0, 19).replace("T", " ")} UTC`
    : "lasts until a moderator lifts it";
  const facts = `<p>Requests from <code>${ip}</code> are refused. The block ${end}. Its reference is <code>${reference}</code>.</p>`;
  return document("Your address is blocked", facts + below);
}

export function notBlockedPage(ip: string): string {
  return document(
    "Your address is not blocked",
    `<p>Nothing here blocks <code>${ip}</code>. Go back and try again.</p>`,
  );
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
