import type { Auth } from "@/policies";

/** Keeping or removing recipients asks for nothing. `before` is the stored list, separated by commas. */
export async function authorizeRecipients(
  auth: Auth,
  siteId: string,
  before = "",
  after: string[] = [],
): Promise<void> {
  const known = before.split(",");
  if (after.some((recipient) => !known.includes(recipient)))
    await auth.authorize("watch.addRecipient", { siteId });
}
