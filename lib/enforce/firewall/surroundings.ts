import { lookup } from "node:dns/promises";
import { readFileSync } from "node:fs";
import { covers, formatNetwork, type Network, parseAddress } from "@/lib/address";
import type { Block } from "./blocks";
import type { Ports } from "./ports";
import type { Scope } from "./scripts";

/** A name may give other addresses of its pool each time. */
const REMEMBERED_MS = 3_600_000;
const LOOPBACK = ["127.0.0.1", "::1"].map((text) => parseAddress(text)!);

/** What the rules depend on besides the blocks: the ports, and where the Doorward server is. */
export class Surroundings {
  readonly #lastSeen = new Map<string, number>();
  readonly #host: string;
  #spared: Network[] = [];

  constructor(
    url: string,
    private readonly ports: Ports,
  ) {
    this.#host = new URL(url).hostname.replace(/^\[|\]$/g, "");
  }

  scope(): Scope {
    return { ports: this.ports, spared: this.#spared, firstLocalPort: firstLocalPort() };
  }

  /** Whether the server's addresses have changed. Throws if its name gives none. */
  async findServer(now = Date.now()): Promise<boolean> {
    const before = [...this.#lastSeen.keys()].join();
    for (const { address } of await lookup(this.#host, { all: true })) this.#lastSeen.set(address, now);
    for (const [address, at] of this.#lastSeen) if (at < now - REMEMBERED_MS) this.#lastSeen.delete(address);
    this.#spared = [...this.#lastSeen.keys()].flatMap((address) => parseAddress(address) ?? []);
    return [...this.#lastSeen.keys()].join() !== before;
  }

  /** A sentence for each block that will not hold in full. */
  notices(blocks: Block[]): string[] {
    return blocks.flatMap(({ network, endsAt }) => {
      const isIn = (address: Network): boolean => endsAt > 0 && covers(network, address);
      const what = LOOPBACK.some(isIn) ? "loopback" : this.#spared.some(isIn) ? "the Doorward server" : null;
      return what ? `notice: ${formatNetwork(network)} covers ${what}, which is never dropped.` : [];
    });
  }
}

function firstLocalPort(): number {
  const usual = 32768;
  try {
    // No higher than is usual: containers and routed machines have ranges of their own.
    return Math.min(usual, parseInt(readFileSync("/proc/sys/net/ipv4/ip_local_port_range", "utf8")) || usual);
  } catch {
    return usual;
  }
}
