import type { ReactElement } from "react";
import { Checkbox } from "@/components/ui/checkbox";
import { Field } from "@/components/ui/field";
import { watchesLike } from "@/lib/connect/preset-watches";
import { presetsFor, type Target, type TargetInfo, TARGETS } from "@/lib/connect/targets";
import { type Preset, PRESETS } from "@/lib/events";
import type { Auth } from "@/policies";

function ruleOf({ limit, window, ban }: Preset): string {
  return `${limit === 0 ? "The first try" : `More than ${limit} in ${window}`} blocks for ${ban}.`;
}

export async function PresetFields({
  auth,
  site,
  target,
}: {
  auth: Auth;
  site: string;
  target: Target;
}): Promise<ReactElement | null> {
  const presets = presetsFor(target);
  if (presets.length === 0 || !auth.can("watch.manage", { siteId: site })) return null;
  const standing = await watchesLike(auth, site, presets);
  const { suggested }: TargetInfo = TARGETS[target];
  return (
    <div className="flex flex-col gap-3 border-t pt-4">
      <Field
        group
        name="presets"
        label="What to stop"
        hint="Each becomes a watch, which you can change later. A repeat offender's ban doubles."
      >
        {presets.map((name) => (
          <Checkbox
            key={name}
            value={name}
            label={PRESETS[name].about}
            hint={
              standing.has(name) ? `The site has the watch “${standing.get(name)}”.` : ruleOf(PRESETS[name])
            }
            defaultChecked={standing.has(name) || suggested.includes(name)}
            disabled={standing.has(name)}
          />
        ))}
      </Field>
      <Checkbox
        name="observe"
        label="Observe only"
        hint="The new watches list and mail their reports, but block nobody."
        className="border-t pt-4"
      />
    </div>
  );
}
