//   export const { action, route, page } = createGuards({
//     authorizer: async () => createAuthorizer(policies, { user: await currentUser() }),
//   });

import type { AnyPolicy, Authorizer } from "../policy/index.ts";
import { refuseUnknownOptions } from "../policy/options.ts";
import { createGroup, type CreateGroup, type GroupOptions } from "./group.ts";
import type { Bound, GuardOptions, Wrapper } from "./guard-types.ts";
import { requestAuthorizer } from "./request-authorizer.ts";
import { PUBLIC, type Guard } from "./serve.ts";
import { wrapAction } from "./wrap-action.ts";
import { wrapPage } from "./wrap-page.ts";
import { wrapRoute } from "./wrap-route.ts";

type CanMethod<P extends AnyPolicy> = Authorizer<P>["can"];
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- unlike an alias, it keeps its name in a host's declarations
export interface CanFunction<P extends AnyPolicy> extends CanMethod<P> {}

export interface Guards<P extends AnyPolicy> {
  action: Wrapper<P, "action">;
  route: Wrapper<P, "route">;
  page: Wrapper<P, "page">;
  publicAction: Bound<P, "action">;
  publicRoute: Bound<P, "route">;
  publicPage: Bound<P, "page">;
  group: CreateGroup<P>;
  /** The request's one authorizer, in a layout, a server component or anything that a handler calls. */
  getAuthorizer: () => Promise<Authorizer<P>>;
  /** For server components below a wrapped page. It is synchronous, so there is no `await` to forget. */
  can: CanFunction<P>;
}

type Wrap = (access: Guard["access"], options: Guard["options"], handler: Guard["handler"]) => unknown;

const OPTIONS = ["authorizer", "mapError", "onDenied", "isSignedOut", "respond", "maxBodyBytes"];

export function createGuards<P extends AnyPolicy>(options: GuardOptions<P>): Guards<P> {
  refuseUnknownOptions("createGuards()", options, OPTIONS);
  refuseUnknownOptions("respond", options.respond, ["action", "route", "page"]);
  const config = options as unknown as GuardOptions;
  const request = requestAuthorizer(config);
  const action: Wrap = (access, options, handler) => wrapAction({ config, access, options, handler });
  const route: Wrap = (access, options, handler) => wrapRoute({ config, access, options, handler });
  const page: Wrap = (access, options, handler) => wrapPage({ config, access, options, handler }, request);
  const guards: Record<keyof Guards<P>, unknown> = {
    action,
    route,
    page,
    publicAction: action.bind(undefined, PUBLIC),
    publicRoute: route.bind(undefined, PUBLIC),
    publicPage: page.bind(undefined, PUBLIC),
    group: (shared: GroupOptions) => createGroup(shared, { action, route }),
    getAuthorizer: request.current,
    can: (...question: [never, never]) => request.ready().can(...question),
  };
  return guards as Guards<P>;
}
