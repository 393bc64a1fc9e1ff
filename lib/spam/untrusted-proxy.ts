import { formatNetwork, type Network, specialSpace } from "@/lib/address";
import { MINUTE } from "@/lib/runtime/job";
import { raiseWarning } from "@/lib/runtime/warnings";

const REQUESTS_THAT_TELL = 5;
let requests = 0;

/** For a peer that sends `X-Forwarded-For` untrusted. A private one that keeps on is most likely an unlisted proxy. */
export function noticeUntrustedProxy(peer: Network): void {
  if (specialSpace(peer) === null || ++requests % REQUESTS_THAT_TELL !== 0) return;
  raiseWarning({
    part: "proxies",
    message: `${formatNetwork(peer)} keeps sending X-Forwarded-For, which is ignored, so all its visitors count as one address.`,
    advice: "If it is your proxy, add it to DOORWARD_TRUSTED_PROXIES and restart Doorward.",
    lapsesMs: 60 * MINUTE,
  });
}
