import { settings } from "@/lib/config/settings";
import { clearWarning, raiseWarning } from "@/lib/config/warnings";
import { withDeadline } from "@/lib/errors/deadline";
import { storesSlot } from "./stores";

export function warnOfStore(error: unknown): void {
  raiseWarning("attempts", "The attempt store does not answer, so attempts are not being counted.", error);
}

/** Raises or clears the store's warning, so that it is right even while nobody casts. */
export async function probeStore(): Promise<void> {
  try {
    // A limit of 0 makes every window full, so this stores nothing.
    const probing = (async () =>
      storesSlot.get().chosen.record("probe", { limit: 0, windowMs: 1000, now: Date.now() }))();
    await withDeadline(probing, settings().deadline, "The attempt store");
    clearWarning("attempts");
  } catch (error) {
    warnOfStore(error);
  }
}
