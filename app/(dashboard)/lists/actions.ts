"use server";

import { action } from "@/app/_guards/dashboard";
import { addList, addListInput } from "@/lib/lists/subscriptions/add-list";
import { byListName, findList } from "@/lib/lists/subscriptions/find-lists";
import { removeList } from "@/lib/lists/subscriptions/remove-list";
import { syncInput, syncList } from "@/lib/lists/subscriptions/sync-list";
import { callersSite } from "@/lib/sites/list-sites";

export const addListAction = action(
  "subscription.manage",
  { input: addListInput, load: callersSite },
  addList,
);

export const syncListAction = action(
  "subscription.manage",
  { input: syncInput, load: (auth, input) => findList(auth, input) },
  syncList,
);

export const removeListAction = action(
  "subscription.manage",
  { input: byListName, load: (auth, input) => findList(auth, input) },
  removeList,
);
