import { slot } from "./slot";

/** Set once the server takes no more requests. One that only waits should answer then, and not hold up the stop. */
export const stoppingSlot = slot<true>("stopping");
