import type { z } from "zod";
import { covers, formatNetwork, type Network, parseAddress } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { InputError } from "@/lib/errors";
import type { Auth } from "@/policies";

/** The widest ranges that are blocked without a question. */
const WIDEST = { 4: 16, 6: 32 };

export const confirmations = {
  confirmWide: field.optional(field.flag),
  confirmOwn: field.optional(field.flag),
};

export type Confirmed = z.output<z.ZodObject<typeof confirmations>>;

/** Stops someone who is about to block a very wide range, or the address they are using, until they confirm it. */
export function confirmBlock(auth: Auth, range: Network, { confirmWide, confirmOwn }: Confirmed): void {
  if (!confirmWide && range.prefix < WIDEST[range.family])
    throw new InputError("confirmWide", `${formatNetwork(range)} holds ${sizeOf(range)}.`);
  const { ip } = auth.context.origin;
  if (!confirmOwn && ip !== null && covers(range, parseAddress(ip)!))
    throw new InputError(
      "confirmOwn",
      `This covers your own address, ${ip}. You can still sign in and clear it.`,
    );
}

function sizeOf({ family, prefix }: Network): string {
  const count = (bits: number): string => (2n ** BigInt(bits - prefix)).toLocaleString("en-US");
  return family === 4
    ? `${count(32)} addresses`
    : `${count(64)} networks of the size that one visitor has (/64)`;
}
