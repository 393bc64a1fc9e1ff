import { slot } from "@/lib/runtime/slot";
import { type ApiKey, db, type Mirror, type Topic, transaction } from "@/lib/db";
import { updateRows } from "@/lib/db/bulk";
import { eachRow } from "@/lib/db/each-row";
import { type Auth, authorizerFor, NO_ORIGIN } from "@/policies";
import type { Subject } from "@/policies/subject";
import { heldRole, WITH_PERMISSIONS } from "../roles/held-roles";
import { digest } from "../secrets";

export const KEY_PREFIX = "dw_";

export interface Caller {
  subject: Subject;
  /** For a key, this lasts until a key or a role changes, so the hot routes run each rule once. It has no origin. */
  auth: Auth;
}

interface HeldKey extends Caller {
  expiresAt: number;
}

/** The keys in force, in memory, so that the gate needs no database. */
export class Keyring implements Mirror {
  #byHash = new Map<string, HeldKey>();
  /** The keys that have been shown, so that the gate hashes each once. A wrong one is never kept. */
  #shown = new Map<string, HeldKey>();
  #used = new Map<string, number>();

  find(key: string, now: number = Date.now()): Caller | null {
    const caller = this.#shown.get(key) ?? this.#recognize(key);
    if (!caller || caller.expiresAt <= now) return null;
    this.#used.set(caller.subject.id, now);
    return caller;
  }

  async load(): Promise<void> {
    const byHash = new Map<string, HeldKey>();
    await eachRow(
      (page, last?: ApiKey & { role: Parameters<typeof heldRole>[0] }) =>
        db().apiKey.findMany({
          ...page,
          where: { revokedAt: null, id: { gt: last?.id ?? "" } },
          include: { role: WITH_PERMISSIONS },
        }),
      ({ id, name, hash, role, siteId, expiresAt }) => {
        const subject: Subject = {
          kind: "key",
          id,
          label: `key ${name}`,
          siteId,
          roles: [heldRole(role, siteId)],
        };
        const auth = authorizerFor({ subject, origin: NO_ORIGIN });
        byHash.set(hash, { subject, auth, expiresAt: expiresAt?.getTime() ?? Infinity });
      },
    );
    this.#shown.clear();
    this.#byHash = byHash;
  }

  async apply(changes: { topic: Topic }[]): Promise<void> {
    if (changes.some(({ topic }) => topic === "access")) await this.load();
  }

  #recognize(key: string): HeldKey | undefined {
    const caller = this.#byHash.get(digest(key));
    if (caller) this.#shown.set(key, caller);
    return caller;
  }

  /** Stores when each key was last used. Run now and then, to keep writes off the hot routes. */
  async saveUses(): Promise<void> {
    const used = this.#used;
    if (used.size === 0) return;
    this.#used = new Map();
    const rows = [...used].map(([id, at]) => ({ id, lastUsedAt: new Date(at) }));
    await transaction((tx) => updateRows(tx, "ApiKey", rows));
  }
}

export const keyringSlot = slot<Keyring>("keyring");
