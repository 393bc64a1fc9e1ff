import { isIP } from "node:net";
import { installation, settings } from "@/lib/config/settings";
import { slot } from "@/lib/runtime/slot";

export interface Message {
  subject: string;
  text: string;
}

/** On what `Deliver` throws for a 5xx: whether the server refused this one mail, or would refuse any. */
export interface Refusal {
  refused?: "mail" | "sender";
}

/** Hands one message to the mail server. What it throws is safe to show and to log. */
export type Deliver = (to: string, message: Message, signal?: AbortSignal) => Promise<void>;

/** Filled by the mail jobs, so that nodemailer stays out of the Next.js bundle. */
export const mailerSlot = slot<Deliver>("mailer");

export function senderAddress(): string {
  const { hostname } = new URL(installation().url);
  const domain = hostname.startsWith("[") || isIP(hostname) !== 0 ? "localhost" : hostname;
  return settings().mailFrom ?? `Doorward <doorward@${domain}>`;
}
