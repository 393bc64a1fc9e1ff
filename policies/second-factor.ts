import { deny } from "@/lib/kit/policy";
import { application } from "./application";
import { isHooksRefusal } from "./subject";

/** The subject's own second factor. */
export const secondFactor = application
  .extend<{ required: boolean }, "secondFactor">("secondFactor")
  // Enrolling may be all that is open to someone, and comes before accepting a first role.
  .skip("admitted")
  .before("admittedByHook", ({ refusal }) => (isHooksRefusal(refusal) ? deny(refusal) : undefined))
  .before("hasPassword", ({ subject }) => (subject.hasPassword ? undefined : deny("no_password")))
  .before("admitted", ({ refusal }) => (refusal ? deny(refusal) : undefined), { except: ["enrol"] })
  .rule(["enrol", "renewCodes"], () => true)
  .recordRule("remove", (_context, { required }) => !required || deny("second_factor_stays"));
