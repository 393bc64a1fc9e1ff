"use server";

import { action } from "@/app/_guards/dashboard";
import { callersSite } from "@/lib/sites/list-sites";
import { deleteWatch } from "@/lib/spam/watches/delete-watch";
import { byWatchName } from "@/lib/spam/watches/find-watches";
import { createWatch, setWatchInput, updateWatch } from "@/lib/spam/watches/set-watch";

export const createWatchAction = action(
  "watch.manage",
  { input: setWatchInput, load: callersSite },
  createWatch,
);

export const updateWatchAction = action(
  "watch.manage",
  { input: setWatchInput, load: callersSite },
  updateWatch,
);

export const deleteWatchAction = action(
  "watch.manage",
  { input: byWatchName, load: callersSite },
  deleteWatch,
);
