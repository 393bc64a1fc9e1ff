// The one order that every wrapper follows: who is asking, screen, parse, load, authorize, handle, verify.

import { isNotAuthorizedError, PolicyError } from "../policy/index.ts";
import type { AnyPolicy, Authorizer, PolicyEvent } from "../policy/index.ts";
import type { MaybePromise } from "../policy/maybe-promise.ts";
import { refuseUnknownOptions } from "../policy/options.ts";
import { verified, withoutAuthorization, type ByHand } from "./by-hand.ts";
import { calls, type CurrentCall } from "./current-call.ts";
import {
  denialFailure,
  hasSignedOutReason,
  notFound,
  Rejection,
  tokenFailure,
  type Failure,
} from "./failure.ts";
import type { BodyOptions, Call, FailedCall, GuardOptions, Steps } from "./guard-types.ts";
import { parse, type RawInput } from "./input.ts";
import type { Kind, Mark } from "../http/mark.ts";
import { navigation } from "./navigation.ts";

export const PUBLIC: unique symbol = Symbol("public");

/** One wrapped function, without its types. */
export interface Guard {
  config: GuardOptions;
  access: string | ByHand | typeof PUBLIC;
  options: Steps<AnyPolicy, unknown, unknown, unknown> & BodyOptions;
  handler: (auth: Authorizer, input: unknown, record: unknown, ...extra: unknown[]) => unknown;
}

export interface Invocation extends Call {
  authorizer(): MaybePromise<Authorizer>;
  /** Told of the authorizer once it has the wrapper's namespace. */
  share?(auth: Authorizer): void;
  rawInput(): MaybePromise<RawInput>;
  extra: unknown[];
}

export type Served = { ok: true; value: unknown } | { ok: false; failure: Failure; call: FailedCall };

/** The authorizer as a wrapper uses it, with rules named at run time. */
interface Asker {
  screen(rule: string): Promise<void>;
  authorize(rule: string, record: unknown): Promise<unknown>;
  prepare(...rules: string[]): Promise<void>;
}

/** One list for all kinds, so that a route and an action can share their options. */
const OPTIONS = ["input", "load", "prepare", "policy", "namespace", "strict", "body", "maxBodyBytes"];

export function markOf(kind: Kind, { access, options }: Guard): Mark {
  refuseUnknownOptions(`This ${kind}`, options, OPTIONS);
  if (typeof access === "string") return { kind, access: "rule", rule: access };
  if (options.policy !== undefined) {
    throw new PolicyError(`This ${kind} has no rule for its policy to answer. Use auth.with({ policy }).`);
  }
  if (access === PUBLIC) return { kind, access: "public" };
  if (["authorize", "scope", "either"].includes(access?.verify)) return { kind, access: "byHand" };
  throw new PolicyError(`This ${kind} has no rule. Name one, or use the public wrapper.`);
}

export async function serve(guard: Guard, invocation: Invocation): Promise<Served> {
  const { kind, request } = invocation;
  const rule = typeof guard.access === "string" ? guard.access : undefined;
  const call: FailedCall = { kind, request, rule, auth: undefined, input: undefined, record: undefined };
  const state: CurrentCall = {
    owner: guard.config,
    verify: typeof guard.access === "object" ? guard.access.verify : undefined,
    authorized: false,
    scoped: false,
    skipped: guard.access === PUBLIC,
  };
  try {
    // Finding out who is asking may write, to a session for one.
    state.requestAuth = await withoutAuthorization(() => invocation.authorizer());
    const auth = inNamespace(state.requestAuth, guard);
    invocation.share?.(auth);
    call.auth = state.auth = state.verify === undefined ? auth : watched(auth, state);
    return { ok: true, value: await calls.run(state, () => runSteps(guard, invocation, call, state)) };
  } catch (error) {
    (await navigation()).unstable_rethrow(error);
    const failure = await withoutAuthorization(() => failureFor(error, guard.config, call));
    if (failure === undefined) throw error;
    return { ok: false, failure: { ...failure, cause: error }, call };
  }
}

function inNamespace(auth: Authorizer, { options: { namespace, strict } }: Guard): Authorizer {
  if (namespace === undefined && strict === undefined) return auth;
  return auth.with({
    ...(namespace === undefined ? {} : { namespace }),
    ...(strict === undefined ? {} : { strict }),
  });
}

/** With a listener of its own, so that what a layout authorizes does not count for the page. */
function watched(auth: Authorizer, state: CurrentCall): Authorizer {
  const onEvent = (event: PolicyEvent): void => {
    state.scoped ||= event.type === "scope";
    state.authorized ||= event.type === "decision" && event.method === "authorize" && event.allowed;
  };
  return auth.with({ onEvent });
}

async function runSteps(
  guard: Guard,
  invocation: Invocation,
  call: FailedCall,
  state: CurrentCall,
): Promise<unknown> {
  const { options, handler } = guard;
  const { policy } = options;
  const auth = call.auth!;
  const asker = (policy === undefined ? auth : auth.with({ policy })) as unknown as Asker;
  const { rule } = call;
  // Someone whom no record would admit learns nothing about the input or about which records exist.
  if (rule !== undefined && (rule.includes(".") || policy !== undefined)) await asker.screen(rule);
  await (auth as unknown as Asker).prepare(...(options.prepare ?? []));

  if (options.input !== undefined) call.input = await parse(options.input, await invocation.rawInput());
  if (options.load !== undefined) {
    call.record = await options.load(auth, call.input);
    if (call.record === null || call.record === undefined) throw notFound();
  }
  if (rule !== undefined) {
    await asker.authorize(rule, call.record);
    state.authorized = true;
  }

  const handle = (): unknown => handler(auth, call.input, call.record, ...invocation.extra);
  return state.verify === undefined ? handle() : verified(state, handle);
}

async function failureFor(
  error: unknown,
  config: GuardOptions,
  call: FailedCall,
): Promise<Failure | undefined> {
  // The guard's own refusals are not offered to `mapError`, where a catch-all would turn them into a 500.
  if (error instanceof Rejection) return error.failure;
  if (!isNotAuthorizedError(error)) return (await config.mapError?.(error, call)) ?? tokenFailure(error);
  await config.onDenied?.(error, call);
  return denialFailure(error.decision, (config.isSignedOut ?? hasSignedOutReason)(error.decision));
}
