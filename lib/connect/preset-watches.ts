import { db } from "@/lib/db";
import { type PresetName } from "@/lib/events";
import { countingOf } from "@/lib/spam/watches/watch-input";
import type { Auth } from "@/policies";

/** For each preset, the site's watch that has its name or picks the same events. A second would count them twice. */
export async function watchesLike(
  auth: Auth,
  siteId: string,
  presets: PresetName[],
): Promise<Map<PresetName, string>> {
  await auth.authorize("watch.manage", { siteId });
  const found = new Map<PresetName, string>();
  for (const preset of presets) {
    const selector = JSON.stringify(countingOf({ preset }).selector);
    const where = { siteId, OR: [{ name: preset }, { selector }] };
    const watch = await db().watch.findFirst({ where, select: { name: true } });
    if (watch) found.set(preset, watch.name);
  }
  return found;
}
