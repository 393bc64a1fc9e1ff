import { covers, type Network } from "./network";
import { parseAddress } from "./parse";

export type Client = {
  readonly address: Network;
  /** The address is a trusted hop and not a visitor, so no attempt may be counted against it. */
  readonly isProxy: boolean;
};

/**
 * Finds who is behind a request. Each proxy appends its own peer to `X-Forwarded-For`, so the header is read
 * from the right, and only for as long as the one who wrote the entry is trusted: what lies further left is
 * the visitor's own claim.
 *
 * `peerIsTrusted` vouches for a peer that is not listed, such as one that calls the gate with a valid key.
 */
export function resolveClient(
  peer: Network,
  forwardedFor: string | undefined,
  trusted: readonly Network[],
  peerIsTrusted = false,
): Client {
  if (!peerIsTrusted && !isListed(peer, trusted)) return { address: peer, isProxy: false };

  const header = forwardedFor ?? "";
  let hop = peer;
  for (let end = header.length; end > 0;) {
    const comma = header.lastIndexOf(",", end - 1);
    const address = parseAddress(header.slice(comma + 1, end).trim());
    if (address === null) break;
    if (!isListed(address, trusted)) return { address, isProxy: false };
    hop = address;
    end = comma;
  }
  return { address: hop, isProxy: true };
}

function isListed(address: Network, ranges: readonly Network[]): boolean {
  for (const range of ranges) {
    if (covers(range, address)) return true;
  }
  return false;
}
