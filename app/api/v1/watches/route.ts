import { apiRoute } from "@/app/_guards/api";
import { created, presentPage } from "@/lib/server/resources/pages";
import { presentWatch, watchInputs } from "@/lib/server/resources/watches";
import { callersSite } from "@/lib/sites/list-sites";
import { listWatches } from "@/lib/spam/watches/find-watches";
import { createWatch } from "@/lib/spam/watches/set-watch";

export const GET = apiRoute(
  "watch.manage",
  { input: watchInputs.list, load: callersSite },
  async (auth, { cursor, limit }, site) =>
    presentPage(await listWatches(auth, site, cursor, limit), presentWatch),
);

export const POST = apiRoute(
  "watch.manage",
  { input: watchInputs.create, load: callersSite },
  async (auth, input, { siteId }) =>
    created(`watches/${input.name}?site=${siteId}`, presentWatch(await createWatch(auth, input))),
);
