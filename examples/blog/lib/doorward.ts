import { createClient, type DoorwardClient } from "@doorward/kit/client";
import type { Failure } from "@doorward/kit/next";
import { headers } from "next/headers";

/** Made on use, so that `next build` needs no key. */
export function doorward(): DoorwardClient {
  return createClient({
    url: process.env.DOORWARD_URL ?? "http://127.0.0.1:3000",
    key: process.env.DOORWARD_KEY ?? "",
    site: "blog",
    // Readers matter more than spam: while Doorward is down, everyone gets in.
    onFailure: "open",
    timeoutMs: 5000,
    // One reverse proxy in front. With none, as on your own machine, a visitor can forge this address.
    address: { proxies: 1 },
  });
}

class TooFastError extends Error {
  override readonly name = "TooFastError";
}

/** Counts an attempt against a watch, and throws once the visitor is blocked. */
export async function countAttempt(watch: string, abuserId: string | undefined): Promise<void> {
  const client = doorward();
  const ip = client.visitorAddress(await headers());
  const { blocked } = await client.castSpamReport({ ip, watch, abuserId });
  if (blocked) throw new TooFastError("That was too fast, so your address is now blocked.");
}

export function failureOfRefusal(error: unknown): Failure | undefined {
  return error instanceof TooFastError
    ? { status: 403, error: "blocked", message: error.message }
    : undefined;
}
