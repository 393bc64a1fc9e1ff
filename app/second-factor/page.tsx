import type { Metadata } from "next";
import { z } from "zod";
import { page } from "@/app/_guards/dashboard";
import { Enrolment } from "@/components/second-factor/enrolment";
import { ownFactor } from "@/lib/identity/second-factor/manage";
import { returnPath } from "@/lib/identity/sign-in/return-path";

export const metadata: Metadata = { title: "Second factor" };

const input = z.object({ next: z.unknown().optional() });

export default page("secondFactor.enrol", { input }, async (auth, { next }) => (
  <Enrolment
    email={auth.context.subject!.label}
    enrolled={(await ownFactor(auth)) !== null}
    required={auth.context.refusal === "second_factor_required"}
    next={returnPath(next)}
  />
));
