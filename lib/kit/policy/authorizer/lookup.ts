import { definitionOf, type Definition } from "../definition/definition.ts";
import { planOf, type Plan } from "../definition/plan.ts";
import type { AnyPolicy } from "../definition/rule-types.ts";
import { didYouMean } from "../did-you-mean.ts";
import { UnknownPolicyError } from "../errors.ts";
import type { Deferral } from "../evaluation/deferral.ts";
import { planOfRole } from "../fields/roles.ts";
import { isObject } from "../plain-object.ts";
import type { Registry } from "./registry.ts";
import { taggedPolicyOf } from "./tag-models.ts";

/** A record names its own policy with this property. It is a symbol so that parsed input cannot. */
export const policyKey: unique symbol = Symbol.for("doorward.policyKey");

export interface LookupOptions {
  /** With `admin/client`, the name `user` means `admin/client/user`, else `admin/user`, else `user`. */
  namespace?: string;
  /** Look in the namespace itself and nowhere else. */
  strict?: boolean;
  /** The policy that answers. A name such as `post.show` must then name it, or a policy that it extends. */
  policy?: AnyPolicy | string;
  /** Finds the policy of a record that does not name its own. */
  probe?: (record: object) => AnyPolicy | string | undefined;
  /** The policy for a record that leads to no other. */
  defaultPolicy?: AnyPolicy;
}

export function findPlan(registry: Registry, options: LookupOptions, name: string, record?: unknown): Plan {
  const dot = name.indexOf(".");
  if (dot === -1) return planOf(policyFor(registry, options, name, record), name);
  const [policy, rule] = [findAskedPolicy(registry, options, name.slice(0, dot)), name.slice(dot + 1)];
  const plan = planOf(policy, rule);
  if (takesNamesAsTheyAre(options) && policy.rules.has(rule)) registry.plans.set(name, plan);
  return plan;
}

export function takesNamesAsTheyAre({ namespace, policy }: LookupOptions): boolean {
  return namespace === undefined && policy === undefined;
}

/** The policy behind a name that a caller gave. An explicit policy is never passed over. */
export function findAskedPolicy(registry: Registry, options: LookupOptions, name: string): Definition {
  if (options.policy === undefined) return findPolicy(registry, options, name);
  const explicit = findPolicy(registry, options, options.policy);
  if (explicit.lineage.includes(name) || search(registry, options, name) === explicit) return explicit;
  throw new UnknownPolicyError(
    `The policy "${explicit.name}" was chosen, and does not extend "${name}". Ask it by the rule's name alone.`,
  );
}

/** A bare name in a deferral means the asking policy's own rule, as that policy may have overridden it. */
export function findDeferredPlan(registry: Registry, options: LookupOptions, from: Plan, to: Deferral): Plan {
  if (to.role) return planOfRole(from.policy, to.rule);
  if (to.policy !== undefined) return planOf(definitionOf(to.policy), to.rule);
  if (!to.rule.includes(".")) return planOf(from.policy, to.rule);
  return findPlan(registry, { ...options, policy: undefined }, to.rule);
}

export function findPolicy(
  registry: Registry,
  options: LookupOptions,
  policy: AnyPolicy | string,
): Definition {
  if (typeof policy !== "string") return definitionOf(policy);
  const found = search(registry, options, policy);
  if (found !== undefined) return found;
  const tried = candidates(options, policy).join('" or "');
  throw new UnknownPolicyError(`There is no policy "${tried}".${didYouMean(policy, registry.byName.keys())}`);
}

function policyFor(registry: Registry, options: LookupOptions, rule: string, record: unknown): Definition {
  const subject: { [policyKey]?: AnyPolicy | string } | undefined = isObject(record) ? record : undefined;
  const named =
    options.policy ?? (subject === undefined ? undefined : (subject[policyKey] ?? options.probe?.(subject)));
  if (named !== undefined) return findPolicy(registry, options, named);

  const model = subject === undefined ? undefined : taggedPolicyOf(subject);
  const fallback = options.strict === true ? undefined : options.defaultPolicy;
  if (model !== undefined && (fallback === undefined || search(registry, options, model) !== undefined)) {
    return findPolicy(registry, options, model);
  }
  if (fallback !== undefined) return definitionOf(fallback);
  throw new UnknownPolicyError(`No policy was found for "${rule}". Name one, as in "post.${rule}".`);
}

function search(registry: Registry, options: LookupOptions, name: string): Definition | undefined {
  return candidates(options, name)
    .map((candidate) => registry.byName.get(candidate))
    .find((definition) => definition !== undefined);
}

/** A name with a slash is already complete. */
function candidates({ namespace, strict }: LookupOptions, name: string): string[] {
  if (namespace === undefined || name.includes("/")) return [name];
  const segments = namespace.split("/");
  const nested = segments.map((_, dropped) =>
    [...segments.slice(0, segments.length - dropped), name].join("/"),
  );
  return strict === true ? nested.slice(0, 1) : [...nested, name];
}
