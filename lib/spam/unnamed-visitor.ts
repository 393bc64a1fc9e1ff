import { formatNetwork, type Network, parseAddress } from "@/lib/address";
import { MINUTE } from "@/lib/runtime/job";
import { raiseWarning } from "@/lib/runtime/warnings";

/** Fewer may be someone who tries the gate by hand. */
const REQUESTS_THAT_TELL = 5;
const REMEMBERED_MS = 10 * MINUTE;
let requests = 0;
let lastAt = 0;

/**
 * For a question to the gate in which no visitor was found. That is as it should be when the header lists trusted
 * proxies alone. Otherwise the proxy is set up wrongly, and everyone passes.
 */
export function noticeUnnamedVisitor(peer: Network, forwardedFor = ""): void {
  if (forwardedFor.split(",").every((hop) => parseAddress(hop) !== null)) return;
  const now = Date.now();
  requests = now - lastAt > REMEMBERED_MS ? 1 : requests + 1;
  lastAt = now;
  if (requests % REQUESTS_THAT_TELL !== 0) return;
  const fault =
    forwardedFor === "" ? "without X-Forwarded-For" : "with an X-Forwarded-For that is no address";
  raiseWarning({
    part: "gate",
    message: `${formatNetwork(peer)} keeps asking the gate ${fault}, so its visitors are neither blocked nor counted.`,
    advice: "Have the proxy send each visitor's address in X-Forwarded-For.",
    lapsesMs: REMEMBERED_MS,
  });
}
