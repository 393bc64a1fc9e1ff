import { apiRoute } from "@/app/_guards/api";
import { addressInput, lookUpAddress } from "@/lib/spam/addresses/look-up-address";

export const GET = apiRoute("spamReport.list", { input: addressInput }, lookUpAddress);
