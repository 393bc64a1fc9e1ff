import { cache } from "react";
import { PolicyError, type Authorizer, type AuthorizerOptions } from "../policy/index.ts";
import { withoutAuthorization } from "./by-hand.ts";
import { calls } from "./current-call.ts";
import type { GuardOptions } from "./guard-types.ts";

export interface RequestAuthorizer {
  ofRender: () => Promise<Authorizer>;
  /** Hands a page's authorizer on to the components below it, which render after its handler has returned. */
  shareWithRender: (auth: Authorizer, options: Lookup) => void;
  current: () => Promise<Authorizer>;
  ready: () => Authorizer;
}

type Lookup = Pick<AuthorizerOptions, "namespace" | "strict">;

interface Render {
  pending?: Promise<Authorizer>;
  auth?: Authorizer;
  /** By namespace. Parallel routes put several pages into one render. */
  pages: Map<string, Authorizer>;
}

/**
 * A render keeps its authorizer in React's `cache`; an action or a route, which `cache` does not cover, in its call.
 * The render that follows an action therefore starts afresh, and sees a role that the action has just changed.
 */
export function requestAuthorizer(config: GuardOptions): RequestAuthorizer {
  const render = cache((): Render => ({ pages: new Map() }));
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
  const ofPage = (): Authorizer | undefined => {
    const [auth, other] = render().pages.values();
    if (other === undefined) return auth;
    throw new PolicyError("The pages of this render differ in namespace. Pass `auth` down from the page.");
  };
  return {
    ofRender,
    shareWithRender: (auth, { namespace, strict }) =>
      void render().pages.set(JSON.stringify([namespace, strict]), auth),
    current: async () => ofCall() ?? ofPage() ?? ofRender(),
    ready: () => {
      const auth = ofCall() ?? ofPage() ?? render().auth;
      if (auth !== undefined) return auth;
      throw new PolicyError("can() works below a wrapped page. Elsewhere, await getAuthorizer() first.");
    },
  };
}
