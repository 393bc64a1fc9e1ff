import { route } from "@/app/_guards/dashboard";
import { replayInput, replayUpload } from "@/lib/logs/replay/replay-upload";
import { callersSite } from "@/lib/sites/list-sites";

export const POST = route(
  "watch.manage",
  { input: replayInput, load: callersSite, body: false },
  (auth, input, _site, { request }) => replayUpload(auth, input, request),
);
