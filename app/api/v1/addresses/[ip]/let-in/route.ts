import { apiRoute } from "@/app/_guards/api";
import { letIn, letInInput, siteToLetInOn } from "@/lib/spam/addresses/let-in";
import { lookUpAddress } from "@/lib/spam/addresses/look-up-address";

export const POST = apiRoute(
  "spamReport.clear",
  { input: letInInput, load: siteToLetInOn },
  async (auth, input) => {
    await letIn(auth, input);
    return lookUpAddress(auth, { ip: input.ip });
  },
);
