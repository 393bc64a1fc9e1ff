// A host that writes declarations must be able to name every type that a wrapper leaves in them.
export type { Action, ActionFailure, ActionResult, Unbound } from "./action-types.ts";
export type { ByHand } from "./by-hand.ts";
export { byHand, skipAuthorization, UnverifiedError, withoutAuthorization } from "./by-hand.ts";
export { createGuards } from "./create-guards.ts";
export type { CanFunction, Guards } from "./create-guards.ts";
export { DenialMessage } from "./denial-message.tsx";
export type { Failure, FailureBody } from "./failure.ts";
export { Forbidden } from "./forbidden.tsx";
export type {
  BodyOptions,
  Bound,
  Call,
  FailedCall,
  GuardOptions,
  Handler,
  Page,
  PageProps,
  Params,
  Route,
  RouteCall,
  Steps,
  Wrapper,
} from "./guard-types.ts";
export type { CreateGroup, Group, GroupOptions } from "./group.ts";
export type { Schema } from "./input.ts";
export { guardWrites } from "./guard-writes.ts";
export { guardOf } from "../http/mark.ts";
export type { Kind, Mark } from "../http/mark.ts";
