// Turns a site's sample of refusals and attempts into additions to its top lists.
import { formatNetwork, maskNetwork } from "@/lib/address";
import { keptFields, normalPath } from "@/lib/events";
import { excerpt } from "@/lib/text/excerpt";
import { atlasSlot } from "../places/place";
import { type Hit, LONGEST_PATH, type SiteCounts } from "./counters";

export type TopKind = "path" | "country" | "network";

/** Of each kind. What is rarer than all of these within one save does not reach a list. */
const ADDED_AT_ONCE = 25;

export interface TopAddition {
  minute: number;
  kind: TopKind;
  name: string;
  refusals: number;
  attempts: number;
}

/** A network is an autonomous system where the operator's files know it, and otherwise what a viewer sees of an address. */
function namesOf({ address, path }: Hit): Record<TopKind, string | null> {
  const { country = null, asn, asName } = atlasSlot.peek()?.placeOf(address) ?? {};
  return {
    path: path ? keptFields({ path: excerpt(normalPath(path), LONGEST_PATH) }).path! : null,
    country,
    network: asn ? excerpt(`AS${asn} ${asName ?? ""}`.trim(), 100) : formatNetwork(maskNetwork(address)),
  };
}

export function topAdditions({ hits, weight }: SiteCounts): TopAddition[] {
  const named = hits.map((hit) => ({ hit, names: namesOf(hit) }));
  return (["path", "country", "network"] as const).flatMap((kind) => {
    const byName = new Map<string, Hit[]>();
    for (const { hit, names } of named) {
      const name = names[kind];
      if (name !== null) (byName.get(name) ?? byName.set(name, []).get(name)!).push(hit);
    }
    return [...byName]
      .sort(([, a], [, b]) => b.length - a.length)
      .slice(0, ADDED_AT_ONCE)
      .flatMap(([name, its]) =>
        its.map(({ minute, refused }) => ({
          minute,
          kind,
          name,
          refusals: refused ? weight : 0,
          attempts: refused ? 0 : weight,
        })),
      );
  });
}
