import { bouncerRoute } from "@/app/_guards/api";
import { callersSite, siteInput } from "@/lib/sites/list-sites";

/** A bouncer logs an error unless its figures are taken. Nothing is kept of them. */
export const POST = bouncerRoute(
  "address.list",
  { input: siteInput, load: callersSite, body: false },
  () => new Response(null, { status: 201 }),
);
