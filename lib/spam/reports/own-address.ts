import { covers, type Network, parseAddress } from "@/lib/address";
import { InputError } from "@/lib/errors";
import type { Auth } from "@/policies";

/** Warns someone who is about to block the address that they are using, until they confirm it. */
export function warnOfOwnAddress(auth: Auth, range: Network, confirmed: boolean | undefined): void {
  const { ip } = auth.context.origin;
  if (confirmed || ip === null || !covers(range, parseAddress(ip)!)) return;
  throw new InputError(
    "confirmOwn",
    `This covers your own address, ${ip}. You can still sign in and clear it.`,
  );
}
