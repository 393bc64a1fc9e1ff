import { apiRoute } from "@/app/_guards/api";
import { showList } from "@/lib/lists/subscriptions/find-lists";
import { syncList } from "@/lib/lists/subscriptions/sync-list";
import { listInputs, presentSync } from "@/lib/server/resources/lists";
import { callersSite } from "@/lib/sites/list-sites";

export const POST = apiRoute(
  "subscription.manage",
  { input: listInputs.sync, load: callersSite },
  async (auth, { site, list: name, force }) =>
    presentSync(await syncList(auth, { site, name, force }), await showList(auth, { site, name })),
);
