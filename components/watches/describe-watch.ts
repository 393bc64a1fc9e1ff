import { withQuery } from "@/components/ui/with-query";
import { formatDuration } from "@/lib/config/duration";
import type { Watch } from "@/lib/db";
import { DEFAULT_SITE, DEFAULT_WATCH, isOwnWatch, SIGN_IN_WATCH } from "@/lib/sites/built-in";
import { describeSelector } from "@/lib/spam/watches/describe-selector";
import { selectorOf } from "@/lib/spam/watches/selector";

export function watchesHref(
  siteId: string,
  name?: string,
  query: Record<string, string | number | undefined> = {},
): string {
  const site = siteId === DEFAULT_SITE ? undefined : siteId;
  return withQuery(name ? `/watches/${name}` : "/watches", { site, ...query });
}

/** As a form takes it: empty for none. */
export function durationText(seconds: number | null | undefined): string {
  return seconds ? formatDuration(seconds * 1000) : "";
}

export function banOf({ observe, banSeconds, maxBanSeconds }: Watch): string {
  if (observe) return "None";
  if (banSeconds === null) return "Until cleared";
  return durationText(banSeconds) + (maxBanSeconds ? `, up to ${durationText(maxBanSeconds)}` : "");
}

export function purposeOf(watch: Watch): string {
  const { siteId, name } = watch;
  const selector = selectorOf(watch);
  if (selector) return `Counts ${describeSelector(selector)}.`;
  if (name === DEFAULT_WATCH) return "Counts the attempts that name no watch. Every site has it.";
  if (!isOwnWatch(siteId, name)) {
    return `Count an attempt with "watch": "${name}" in the API, or with the header X-Doorward-Watch: ${name} at the gate.`;
  }
  const counted =
    name === SIGN_IN_WATCH
      ? "wrong passwords on this dashboard. An address that it reports cannot sign in with a password, even yours"
      : "the appeals that blocked visitors send. An address that it reports can send no more";
  return `Doorward's own watch. It counts ${counted}. No key can count on it, and no condition can veto it.`;
}
