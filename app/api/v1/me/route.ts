import { apiRoute } from "@/app/_guards/api";
import { describeCaller } from "@/lib/identity/describe-caller";

export const GET = apiRoute("account.show", {}, describeCaller);
