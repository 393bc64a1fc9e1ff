import { apiRoute } from "@/app/_guards/api";
import { changeList } from "@/lib/lists/subscriptions/change-list";
import { showList } from "@/lib/lists/subscriptions/find-lists";
import { removeList } from "@/lib/lists/subscriptions/remove-list";
import { listInputs, presentList } from "@/lib/server/resources/lists";
import { callersSite } from "@/lib/sites/list-sites";

export const GET = apiRoute(
  "subscription.manage",
  { input: listInputs.show, load: callersSite },
  async (auth, { site, list }) => presentList(await showList(auth, { site, name: list })),
);

export const PATCH = apiRoute(
  "subscription.manage",
  { input: listInputs.change, load: callersSite },
  async (auth, { list, ...input }) => presentList(await changeList(auth, { ...input, name: list })),
);

export const DELETE = apiRoute(
  "subscription.manage",
  { input: listInputs.show, load: callersSite },
  (auth, { site, list }) => removeList(auth, { site, name: list }),
);
