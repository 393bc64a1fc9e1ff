import { formatNetwork } from "@/lib/address";
import { deployment } from "@/lib/config/deployment";
import { log } from "@/lib/runtime/log";
import { settings } from "@/lib/config/settings";
import type { Client, Veto } from "@/lib/db";
import { messageOf } from "@/lib/errors";
import { withDeadline } from "@/lib/errors/deadline";
import { isOwnWatch } from "@/lib/sites/built-in";
import type { Cast } from "./cast";
import { crawlerName } from "./crawlers";

type Objection = Pick<Veto, "condition" | "reason" | "failed">;

/** The first of the deployment's conditions that does not pass. None can switch off Doorward's own watches. */
export async function findVeto(cast: Cast): Promise<Objection | null> {
  const { watch, address, abuserId, meta } = cast;
  if (isOwnWatch(watch.siteId, watch.name)) return null;
  const attempt = {
    site: watch.siteId,
    watch: watch.name,
    ip: formatNetwork(address),
    abuserId: abuserId ?? null,
    meta,
  };
  const conditions = Object.entries(deployment().conditions ?? {});
  if (watch.spareCrawlers) conditions.unshift(["spare crawlers", () => isNoCrawler(cast)]);
  for (const [condition, passes] of conditions) {
    try {
      // Half the caller's deadline, so that a condition that hangs is not taken for an outage.
      const answer: unknown = await withDeadline(
        (async () => passes(attempt))(),
        settings().deadline / 2,
        "It",
      );
      if (answer === true) continue;
      if (answer === false) return { condition, reason: "No reason given.", failed: false };
      if (typeof answer === "string") return { condition, reason: answer, failed: false };
      throw new TypeError("It must return true, false or a reason.");
    } catch (error) {
      log().error({ err: error, condition }, "A condition failed, so no report is filed");
      return { condition, reason: messageOf(error), failed: true };
    }
  }
  return null;
}

async function isNoCrawler({ address, fields }: Cast): Promise<true | string> {
  const name = await crawlerName(address, fields?.userAgent);
  return name === null || `DNS confirms that it is the search engine's ${name}.`;
}

export async function recordVeto(tx: Client, { watch, address }: Cast, objection: Objection): Promise<void> {
  const reason = objection.reason.slice(0, 500).replace(/[\0\p{Surrogate}]/gu, "\uFFFD");
  await tx.veto.create({
    data: { ...objection, reason, siteId: watch.siteId, watch: watch.name, ip: formatNetwork(address) },
  });
}
