//   export const { GET, DELETE } = group({ policy: "post", namespace: "admin" }).routes({
//     GET: (route) => route({ input: byId, load: findPost }, showPost),
//     DELETE: (route) => route({ input: byId, load: findPost }, destroyPost),
//   });

import type { BareRuleName, PolicyName } from "../policy/authorizer/rule-names.ts";
import { PolicyError, type AnyPolicy } from "../policy/index.ts";
import { refuseUnknownOptions } from "../policy/options.ts";
import type { Bound } from "./guard-types.ts";
import type { Guard } from "./serve.ts";

const RULES = {
  GET: "show",
  HEAD: "show",
  POST: "create",
  PUT: "update",
  PATCH: "update",
  DELETE: "destroy",
} as const;

type Method = keyof typeof RULES;

export interface GroupOptions<Policy = string, Rule = string> {
  policy: Policy;
  namespace?: string;
  strict?: boolean;
  /** The rules of HTTP methods, where they are not show, create, update and destroy. */
  methods?: Partial<Record<Method, Rule>>;
}

type Built<Makers> = {
  [Name in keyof Makers]: Makers[Name] extends (wrap: never) => infer Made ? Made : never;
};
type Only<Makers, Names> = Makers & Record<Exclude<keyof Makers, Names>, never>;

export interface Group<P extends AnyPolicy, Policy extends string> {
  /** Each action is guarded by the rule of its own name. */
  actions<
    Makers extends {
      [Rule in BareRuleName<P>]?: (action: Bound<P, "action", `${Policy}.${Rule}`>) => unknown;
    },
  >(
    makers: Only<Makers, BareRuleName<P>>,
  ): Built<Makers>;
  routes<Makers extends { [Name in Method]?: (route: Bound<P, "route">) => unknown }>(
    makers: Only<Makers, Method>,
  ): Built<Makers>;
}

export type CreateGroup<P extends AnyPolicy> = <Policy extends PolicyName<P>>(
  options: GroupOptions<Policy, BareRuleName<P>>,
) => Group<P, Policy>;

type Wrap = (rule: string, options: Guard["options"], handler: Guard["handler"]) => unknown;
type Makers = Record<
  string,
  (wrap: (options: Guard["options"], handler: Guard["handler"]) => unknown) => unknown
>;

export function createGroup(
  shared: GroupOptions,
  wrappers: { action: Wrap; route: Wrap },
): Record<"actions" | "routes", (makers: Makers) => object> {
  refuseUnknownOptions("group()", shared, ["policy", "namespace", "strict", "methods"]);
  const { policy, namespace, strict, methods } = shared;
  const rules = new Map<string, string | undefined>(Object.entries({ ...RULES, ...methods }));
  const build = (makers: Makers, wrap: Wrap, ruleOf: (name: string) => string | undefined): object => {
    const entries = Object.entries(makers).map(([name, make]) => {
      const rule = ruleOf(name);
      if (rule === undefined) throw new PolicyError(`The method ${name} has no rule.`);
      return [
        name,
        make((options, handler) => wrap(`${policy}.${rule}`, { namespace, strict, ...options }, handler)),
      ] as const;
    });
    return Object.fromEntries(entries);
  };
  return {
    actions: (makers) => build(makers, wrappers.action, (name) => name),
    routes: (makers) => build(makers, wrappers.route, (method) => rules.get(method)),
  };
}
