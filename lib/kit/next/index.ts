export { byHand, skipAuthorization, UnverifiedError, withoutAuthorization } from "./by-hand.ts";
export { createGuards } from "./create-guards.ts";
export type { Guards } from "./create-guards.ts";
export { DenialMessage } from "./denial-message.tsx";
export type { Failure } from "./failure.ts";
export { Forbidden } from "./forbidden.tsx";
export type {
  Action,
  ActionFailure,
  ActionResult,
  Call,
  FailedCall,
  GuardOptions,
  Page,
  PageProps,
  Route,
  RouteCall,
} from "./guard-types.ts";
export { guardWrites } from "./guard-writes.ts";
export { guardOf } from "./mark.ts";
export type { Mark } from "./mark.ts";
