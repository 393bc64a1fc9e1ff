// All that is used of jose. The build bundles it into this file, so that the kit has no dependency.
export { createLocalJWKSet, decodeProtectedHeader, errors, jwtVerify } from "jose";
export type { JSONWebKeySet, JWTPayload, JWTVerifyGetKey, JWTVerifyOptions } from "jose";
