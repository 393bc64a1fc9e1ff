import { createLocalJWKSet, type JSONWebKeySet, type JWTVerifyGetKey } from "./jose.ts";
import { fetchDocument } from "./fetch-document.ts";
import { jsonField } from "./json-field.ts";
import { providerUrl } from "./provider-url.ts";
import { TokenError } from "./token-error.ts";

export interface Metadata {
  issuer: string;
  jwksUrl: URL;
}

export async function fetchMetadata(discoveryUrl: URL, timeoutMs: number): Promise<Metadata> {
  const { url, text } = await fetchDocument(discoveryUrl, timeoutMs).catch((cause: unknown) => {
    const message = "The identity provider's discovery document could not be fetched.";
    throw new TokenError("discovery_metadata_fetch_failed", message, { cause });
  });

  try {
    const document: unknown = JSON.parse(text);
    const issuer = jsonField(document, "issuer");
    const jwksUrl = providerUrl(jsonField(document, "jwks_uri"), url);
    if (typeof issuer !== "string" || issuer === "") throw new Error("It names no issuer.");
    if (jwksUrl === undefined) throw new Error("Its jwks_uri is missing or is not https.");
    return { issuer, jwksUrl };
  } catch (cause) {
    const message = "The identity provider's discovery document is not valid.";
    throw new TokenError("discovery_metadata_invalid", message, { cause });
  }
}

export async function fetchKeys(jwksUrl: URL, timeoutMs: number): Promise<JWTVerifyGetKey> {
  const { text } = await fetchDocument(jwksUrl, timeoutMs).catch((cause: unknown) => {
    throw new TokenError("jwks_fetch_failed", "The identity provider's keys could not be fetched.", {
      cause,
    });
  });

  try {
    return createLocalJWKSet(JSON.parse(text) as JSONWebKeySet);
  } catch (cause) {
    throw new TokenError("jwks_parse_failed", "The identity provider's keys could not be read.", { cause });
  }
}
