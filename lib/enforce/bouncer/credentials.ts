import type { Credentials } from "@/lib/identity/authenticate";

/** All that a bouncer is told of a key that is missing, wrong or may not read blocks. */
export const FORBIDDEN = {
  status: 403,
  headers: { "content-type": "application/json", "cache-control": "no-store" },
  body: '{"message":"access forbidden"}',
};

/** Only the bouncers' routes read `X-Api-Key`: at the gate, it would be a visitor's key for the protected site. */
export function bouncerCredentials(headers: Credentials): Credentials {
  const key = headers["x-api-key"] ?? "";
  return key === "" ? headers : { "x-doorward-key": key };
}
