import type { Client } from "@/lib/address";
import { formatNetwork } from "@/lib/address";
import { slot } from "@/lib/runtime/slot";
import type { Origin } from "@/policies/subject";

/** What is known about a request that the front handed to Next.js. */
export interface Exchange {
  requestId: string;
  client: Client;
  /** The path and the query, as they were asked for. */
  url: string;
  /** Whether the browser reached us over https. */
  secure: boolean;
  /** Who asked, for the request's log line. */
  subject?: string | undefined;
  /** A page has no other way to choose its status and still render what it likes. */
  setStatus(status: number): void;
}

/** Carries a random token that names the exchange while it lasts. A visitor cannot guess one. */
export const EXCHANGE_HEADER = "x-doorward-exchange";

export const exchangesSlot = slot<Map<string, Exchange>>("front");

export function exchangeOf(headers: Headers): Exchange {
  const exchange = exchangesSlot.get().get(headers.get(EXCHANGE_HEADER) ?? "");
  if (!exchange) throw new Error("The request has ended, or did not come through Doorward's front.");
  return exchange;
}

export function originOf({ client, requestId }: Exchange): Origin {
  return { ip: formatNetwork(client.address), requestId };
}
