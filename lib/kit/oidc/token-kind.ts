// A provider signs ID tokens, logout tokens and access tokens with the same keys, often for the same audience.

import { jsonField } from "./json-field.ts";

type Claims = Readonly<Record<string, unknown>>;

/** `bound` is an access token that counts only with a proof of its holder's key: DPoP, or a client certificate. */
export type TokenKind = "access" | "bound" | "id" | "other";

const KEYCLOAK_OTHERS: readonly unknown[] = ["ID", "Refresh", "Offline", "Logout"];
const OTHER_TYPES = ["logout+jwt", "secevent+jwt", "dpop+jwt"];
const LOGOUT_EVENT = "http://schemas.openid.net/event/backchannel-logout";

export function kindOf(headerType: unknown, claims: Claims): TokenKind {
  const type = typeof headerType === "string" ? headerType.toLowerCase().replace(/^application\//, "") : "";
  const has = (...names: string[]): boolean => names.some((name) => claims[name] !== undefined);

  if (KEYCLOAK_OTHERS.includes(claims.typ) || OTHER_TYPES.includes(type)) return "other";
  if (jsonField(claims.events, LOGOUT_EVENT) !== undefined) return "other";
  if (has("cnf") || claims.typ === "DPoP") return "bound";
  if (type === "id_token+jwt" || claims.token_use === "id") return "id";
  if (type === "at+jwt" || claims.typ === "Bearer" || claims.token_use === "access") return "access";
  // Some providers copy the nonce into the access token, which then has scopes too.
  return has("at_hash", "c_hash", "s_hash") || (has("nonce") && !has("scope", "scp")) ? "id" : "access";
}

/** Cognito's access tokens have no `aud`, and name their client instead. */
export function audiencesOf({ aud, token_use, client_id }: Claims): unknown[] {
  return [aud ?? (token_use === "access" ? client_id : [])].flat();
}
