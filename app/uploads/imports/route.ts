import { route } from "@/app/_guards/dashboard";
import { importInput, importList } from "@/lib/lists/imports/import-list";
import { callersSite } from "@/lib/sites/list-sites";
import { answerUpload } from "./answer-upload";

export const POST = route(
  "importBatch.manage",
  { input: importInput, load: callersSite, body: false },
  (auth, input, _site, { request }) => answerUpload(request, (source) => importList(auth, input, source)),
);
