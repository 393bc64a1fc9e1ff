//   expect(unknownFilterRules(policies)).toEqual([]);

import { allCallbacks, namesIn } from "../policy/definition/callbacks.ts";
import { definitionOf } from "../policy/definition/definition.ts";
import type { AnyPolicy } from "../policy/index.ts";

/**
 * A sentence for each name in an `only` or `except` that is a rule of none of the policies that have that callback.
 * One policy cannot tell: the name may be a rule of a child.
 */
export function unknownFilterRules(policies: readonly AnyPolicy[]): string[] {
  const isReal = new Map<string, boolean>();
  for (const policy of policies.map(definitionOf)) {
    for (const { name, owner, filter, skips } of allCallbacks(policy)) {
      const note = (subject: string, rule: string): void => {
        const fault = `${subject} of "${owner}" names "${rule}", which is not a rule of any policy that has it.`;
        isReal.set(fault, isReal.get(fault) === true || policy.rules.has(rule));
      };
      for (const rule of namesIn(filter)) note(`"${name}"`, rule);
      for (const rule of skips.flatMap(namesIn)) note(`A skip of "${name}"`, rule);
    }
  }
  return [...isReal].filter(([, real]) => !real).map(([fault]) => fault);
}
