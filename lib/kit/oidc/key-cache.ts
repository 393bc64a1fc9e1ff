import type { JWTVerifyGetKey } from "./jose.ts";
import { fetchKeys, fetchMetadata, type Metadata } from "./provider-documents.ts";

export interface ProviderKeys {
  issuer: string;
  getKey: JWTVerifyGetKey;
  fetchedAt: number;
}

export interface KeyCacheOptions {
  discoveryUrl: URL;
  timeoutMs: number;
  maxAgeMs: number;
  refetchIntervalMs: number;
}

/**
 * The provider's signing keys. jose's remote key set would not do: it asks a failing provider again for
 * every token, and stops using its keys once they are old, also during an outage.
 */
export class KeyCache {
  readonly #options: KeyCacheOptions;
  #metadata: Metadata | undefined;
  #keys: ProviderKeys | undefined;
  #attempt: Promise<ProviderKeys> | undefined;
  #nextAttemptAt = 0;
  #failing = false;

  constructor(options: KeyCacheOptions) {
    this.#options = options;
  }

  /** The keys to try first. Rejects only if there have never been any. */
  async current(): Promise<ProviderKeys> {
    const keys = this.#keys;
    if (keys === undefined) return this.refetch();
    if (performance.now() - keys.fetchedAt < this.#options.maxAgeMs) return keys;

    // Wait, so that a withdrawn key is not honoured once more, unless the provider is known to be down.
    const fresh = this.refetch().catch(() => keys);
    return this.#failing ? keys : fresh;
  }

  /** Within the interval every caller shares the last attempt's outcome, be it keys or an error. */
  refetch(): Promise<ProviderKeys> {
    if (this.#attempt === undefined || performance.now() >= this.#nextAttemptAt) {
      this.#nextAttemptAt = Infinity;
      this.#attempt = this.#load();
    }
    return this.#attempt;
  }

  async #load(): Promise<ProviderKeys> {
    try {
      this.#metadata = await this.#discover();
      const getKey = await fetchKeys(this.#metadata.jwksUrl, this.#options.timeoutMs);
      this.#keys = { issuer: this.#metadata.issuer, getKey, fetchedAt: performance.now() };
      this.#failing = false;
      return this.#keys;
    } catch (error) {
      this.#failing = true;
      throw error;
    } finally {
      this.#nextAttemptAt = performance.now() + this.#options.refetchIntervalMs;
    }
  }

  /** Discovery is repeated only after a failure, in case the keys have moved. */
  async #discover(): Promise<Metadata> {
    const known = this.#metadata;
    if (known !== undefined && !this.#failing) return known;
    const fetched = fetchMetadata(this.#options.discoveryUrl, this.#options.timeoutMs);
    return known === undefined ? fetched : fetched.catch(() => known);
  }
}
