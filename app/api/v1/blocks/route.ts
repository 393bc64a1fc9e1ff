import { apiRoute, pullerOf } from "@/app/_guards/api";
import { blocksInput, listBlocks } from "@/lib/enforce/feed/list-blocks";
import { callersSite } from "@/lib/sites/list-sites";

export const GET = apiRoute(
  "address.list",
  { input: blocksInput, load: callersSite },
  (auth, input, _site, { request }) => listBlocks(auth, input, pullerOf(request)),
);
