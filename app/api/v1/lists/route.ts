import { apiRoute } from "@/app/_guards/api";
import { addList } from "@/lib/lists/subscriptions/add-list";
import { pageOfLists, showList } from "@/lib/lists/subscriptions/find-lists";
import { listInputs, presentList } from "@/lib/server/resources/lists";
import { created, presentPage } from "@/lib/server/resources/pages";
import { callersSite } from "@/lib/sites/list-sites";

export const GET = apiRoute(
  "subscription.manage",
  { input: listInputs.list, load: callersSite },
  async (auth, { cursor, limit }, site) =>
    presentPage(await pageOfLists(auth, site, cursor, limit), presentList),
);

export const POST = apiRoute(
  "subscription.manage",
  { input: listInputs.create, load: callersSite },
  async (auth, input, { siteId }) => {
    await addList(auth, input);
    return created(`lists/${input.name}?site=${siteId}`, presentList(await showList(auth, input)));
  },
);
