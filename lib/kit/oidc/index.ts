export { bearerChallenge, bearerToken } from "./bearer.ts";
export { createTokenGuard, type TokenGuard, type TokenGuardOptions } from "./guard.ts";
export { isTokenError, TokenError, type TokenErrorCode } from "./token-error.ts";
export { createUserContext, type UserContext, type UserContextOptions } from "./user-context.ts";
export {
  createTokenVerifier,
  type TokenVerifier,
  type TokenVerifierOptions,
  type VerifiedToken,
  type VerifyOptions,
} from "./verifier.ts";
