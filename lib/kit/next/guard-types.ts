import type { ReactNode } from "react";
import type { Question, ScopeName } from "../policy/authorizer/rule-names.ts";
import type { AnyPolicy, Authorizer, Decision, NotAuthorizedError, RecordOf } from "../policy/index.ts";
import type { MaybePromise } from "../policy/maybe-promise.ts";
import type { Action, ActionFailure } from "./action-types.ts";
import type { ByHand } from "./by-hand.ts";
import type { Failure } from "./failure.ts";
import type { Schema } from "./input.ts";
import type { Kind } from "../http/mark.ts";

export type Params = Record<string, string | string[] | undefined>;

export interface Call {
  kind: Kind;
  /** Only a route has one. Elsewhere, read `headers()` and `cookies()`. */
  request: Request | undefined;
}

export interface FailedCall<P extends AnyPolicy = AnyPolicy> extends Call {
  /** The wrapper's rule, if it has one. */
  rule: string | undefined;
  /** Missing when `authorizer` itself threw. */
  auth: Authorizer<P> | undefined;
  /** The parsed input and the loaded record, if the call got that far. */
  input: unknown;
  record: unknown;
}

type Responder<P extends AnyPolicy, Answer> = (
  failure: Failure,
  call: FailedCall<P>,
) => MaybePromise<Answer | undefined>;

export interface GuardOptions<P extends AnyPolicy = AnyPolicy> {
  /** Called once per request. Layouts and server components count as `page`. */
  authorizer: (call: Call) => MaybePromise<Authorizer<P>>;
  /** Turns an error other than a denial into a failure. With `undefined`, the error is rethrown. */
  mapError?: (error: unknown, call: FailedCall<P>) => MaybePromise<Failure | undefined>;
  /** Told of each `NotAuthorizedError`, from the wrapper's rule or from the handler. */
  onDenied?: (error: NotAuthorizedError, call: FailedCall<P>) => unknown;
  /** Whether a denial is a 401. By default, when a reason's code is `signed_out`. */
  isSignedOut?: (decision: Decision) => boolean;
  /** Replaces the answer to a failure. With `undefined`, the default answer is given. */
  respond?: {
    action?: Responder<P, ActionFailure>;
    route?: Responder<P, Response>;
    page?: Responder<P, ReactNode>;
  };
  /** 1 MiB unless set. */
  maxBodyBytes?: number;
}

export interface Steps<P extends AnyPolicy, Given, Input, Loaded> {
  input?: Schema<Given, Input>;
  /** Finds the record to authorize. `null` and `undefined` are "not found". */
  load?: (auth: Authorizer<P>, input: Input) => MaybePromise<Loaded | null | undefined>;
  /** More rules to wait for, so that the handler can use `can` and `scope` on them. */
  prepare?: readonly (Question<P> | ScopeName<P>)[];
  /** The policy that answers the wrapper's rule. */
  policy?: AnyPolicy | string;
  /** Where policies are looked up, for the rule and for whatever the handler asks. */
  namespace?: string;
  strict?: boolean;
}

export interface BodyOptions {
  /** With `false`, the body is left for the handler to read. */
  body?: boolean;
  maxBodyBytes?: number;
}

export interface RouteCall {
  request: Request;
  params: Params;
}

export interface PageProps {
  params: Promise<Params>;
  searchParams: Promise<Params>;
}

export type Handler<P extends AnyPolicy, Input, Loaded, Extra extends unknown[], Result> = (
  auth: Authorizer<P>,
  input: Input,
  record: Loaded,
  ...extra: Extra
) => Result;

export type Route = (request: Request, context: { params: Promise<Params> }) => Promise<Response>;
export type Page = (props: PageProps) => Promise<ReactNode>;

/** What differs between the kinds of wrapper. */
interface Shapes<Given, Result> {
  action: { options: unknown; extra: []; result: unknown; wrapped: Action<Given, Awaited<Result>> };
  route: { options: BodyOptions; extra: [call: RouteCall]; result: unknown; wrapped: Route };
  page: { options: unknown; extra: [props: PageProps]; result: MaybePromise<ReactNode>; wrapped: Page };
}

type Shape<K extends Kind> = Shapes<unknown, unknown>[K];
type Needed<P extends AnyPolicy, Rule> = Rule extends string ? RecordOf<P, Rule> : unknown;

/** A rule that needs a record cannot be used without a `load` that gives one. */
type Loads<Record> = undefined extends Record
  ? unknown
  : { load: (...call: never[]) => MaybePromise<Record | null | undefined> };

/** A wrapper whose rule is already chosen. */
export type Bound<P extends AnyPolicy, K extends Kind, Rule = undefined> = <
  Result extends Shape<K>["result"],
  Given = void,
  Input = undefined,
  Loaded = undefined,
>(
  options: Steps<P, Given, Input, Loaded> & Shape<K>["options"] & NoInfer<Loads<Needed<P, Rule>>>,
  handler: Handler<P, NoInfer<Input>, NoInfer<Loaded>, Shape<K>["extra"], Result>,
) => Shapes<Given, Result>[K]["wrapped"];

export type Wrapper<P extends AnyPolicy, K extends Kind> = <
  Rule extends Question<P> | ByHand,
  Result extends Shape<K>["result"],
  Given = void,
  Input = undefined,
  Loaded = undefined,
>(
  rule: Rule,
  options: Steps<P, Given, Input, Loaded> & Shape<K>["options"] & NoInfer<Loads<Needed<P, Rule>>>,
  handler: Handler<P, NoInfer<Input>, NoInfer<Loaded>, Shape<K>["extra"], Result>,
) => Shapes<Given, Result>[K]["wrapped"];
