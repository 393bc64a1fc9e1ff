// An allow rule that runs out is no write, so the first reader to notice it writes the journal's entry.
import { type Client, db, transaction } from "@/lib/db";
import { journalLapses } from "@/lib/spam/blocklist/journal";
import { rulebookSlot } from "@/lib/spam/blocklist/rulebook";

const nameOf = (siteId: string): string => `lapses of ${siteId}`;

/** The time up to which the journal has the site's lapses. */
export async function lapsesKnownUntil(siteId: string, client: Client = db()): Promise<number> {
  return Number((await client.setting.findUnique({ where: { name: nameOf(siteId) } }))?.value ?? 0);
}

export async function noticeLapses(siteId: string): Promise<void> {
  const { holes } = rulebookSlot.get().site(siteId);
  if (holes.nextEnd(0) > Date.now() || holes.nextEnd(await lapsesKnownUntil(siteId)) > Date.now()) return;
  await transaction(async (tx) => {
    const [known, now] = [await lapsesKnownUntil(siteId, tx), Date.now()];
    if (now <= known) return;
    await journalLapses(tx, siteId, new Date(known), new Date(now));
    const [name, value] = [nameOf(siteId), String(now)];
    await tx.setting.upsert({ where: { name }, create: { name, value }, update: { value } });
  });
}
