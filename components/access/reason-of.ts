import type { Decision } from "@/lib/kit/policy";

/** A button's `reason`: why the policy says no, or nothing when it says yes. */
export async function reasonOf(asked: Promise<Decision>): Promise<string | undefined> {
  const decision = await asked;
  return decision.allowed ? undefined : decision.message;
}
