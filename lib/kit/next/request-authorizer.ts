import { cache } from "react";
import { PolicyError, type Authorizer } from "../policy/index.ts";
import { withoutAuthorization } from "./by-hand.ts";
import { calls } from "./current-call.ts";
import type { GuardOptions } from "./guard-types.ts";

export interface RequestAuthorizer {
  ofRender: () => Promise<Authorizer>;
  current: () => Promise<Authorizer>;
  ready: () => Authorizer;
}

/**
 * A render keeps its authorizer in React's `cache`; an action or a route, which `cache` does not cover, in its call.
 * The render that follows an action therefore starts afresh, and sees a role that the action has just changed.
 */
export function requestAuthorizer(config: GuardOptions): RequestAuthorizer {
  const render = cache((): { pending?: Promise<Authorizer>; auth?: Authorizer } => ({}));
  const ofCall = (): Authorizer | undefined => {
    const call = calls.getStore();
    return call?.owner === config ? call.auth : undefined;
  };
  const ofRender = (): Promise<Authorizer> => {
    const slot = render();
    return (slot.pending ??= withoutAuthorization(
      async () => (slot.auth = await config.authorizer({ kind: "page", request: undefined })),
    ));
  };
  return {
    ofRender,
    current: async () => ofCall() ?? ofRender(),
    ready: () => {
      const auth = ofCall() ?? render().auth;
      if (auth !== undefined) return auth;
      throw new PolicyError("can() works below a wrapped page. Elsewhere, await getAuthorizer() first.");
    },
  };
}
