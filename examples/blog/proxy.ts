import { doorward } from "./lib/doorward";

/** Answers a blocked visitor with 403. It counts nothing: only `countAttempt` does. */
export function proxy(request: Request): Promise<Response | undefined> {
  return doorward().proxy(request);
}

export const config = { matcher: "/((?!_next/static/).*)" };
