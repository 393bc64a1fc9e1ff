import { covers, formatNetwork, type Network, parseAddress, specialSpace } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { db, transaction } from "@/lib/db";

const where = { name: "untrustedProxy" };
const REQUESTS_THAT_TELL = 5;
const REMEMBERED_MS = 3_600_000;

/** Notices a private peer that keeps sending `X-Forwarded-For`: most likely a proxy that nobody has listed. */
export class UntrustedProxyWatcher {
  #peer: Network | undefined;
  #requests = 0;
  #savedAt = 0;

  notice(peer: Network): void {
    if (specialSpace(peer) === null) return;
    this.#peer = peer;
    this.#requests++;
  }

  /** Kept in the database, where the dashboard of any instance and `doorward doctor` find it. */
  async save(): Promise<void> {
    if (!this.#peer || this.#requests < REQUESTS_THAT_TELL || Date.now() - this.#savedAt < 60_000) return;
    this.#requests = 0;
    this.#savedAt = Date.now();
    const value = JSON.stringify({ peer: formatNetwork(this.#peer), at: this.#savedAt });
    await transaction((tx) => tx.setting.upsert({ where, create: { ...where, value }, update: { value } }));
  }
}

export async function untrustedProxyWarning(): Promise<string | null> {
  const stored = await db().setting.findUnique({ where });
  if (!stored) return null;
  const { peer, at } = JSON.parse(stored.value) as { peer: string; at: number };
  const trustedSince = settings().trustedProxies.some((range) => covers(range, parseAddress(peer)!));
  if (trustedSince || Date.now() - at > REMEMBERED_MS) return null;
  return `${peer} keeps sending X-Forwarded-For, which is ignored. If it is your proxy, add it to DOORWARD_TRUSTED_PROXIES, or all its visitors count as one address.`;
}
