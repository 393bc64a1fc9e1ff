import { deny, where } from "@/lib/kit/policy";
import { application } from "./application";

export const roleOffer = application
  .extend<{ id: number; userId: string }, "roleOffer">("roleOffer")
  // An offer may be of the first role that opens the dashboard to its user. Other refusals still hold.
  .skip("admitted")
  .before("admittedByHook", ({ refusal }) =>
    refusal && refusal !== "cannot_list_reports" ? deny(refusal) : undefined,
  )
  .rule("list", () => true)
  .rule("answer", ({ subject }) => where({ userId: subject.id }));
