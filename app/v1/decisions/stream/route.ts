import { bouncerRoute, pullerOf } from "@/app/_guards/api";
import { streamed } from "@/app/_guards/streamed";
import { streamDecisions, streamInput } from "@/lib/enforce/bouncer/stream-decisions";
import { callersSite } from "@/lib/sites/list-sites";

const steps = { input: streamInput, load: callersSite };
const headers = { "content-type": "application/json", "cache-control": "no-store" };

export const GET = bouncerRoute(
  "address.list",
  steps,
  async (auth, input, _site, { request }) =>
    new Response(streamed(await streamDecisions(auth, input, pullerOf(request))), { headers }),
);

/** Left to itself, Next.js would run GET, which moves the bouncer's place. */
export const HEAD = bouncerRoute("address.list", steps, () => new Response(null, { headers }));
