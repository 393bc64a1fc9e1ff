import { apiRoute } from "@/app/_guards/api";
import { presentWatch, watchInputs } from "@/lib/server/resources/watches";
import { callersSite } from "@/lib/sites/list-sites";
import { deleteWatch } from "@/lib/spam/watches/delete-watch";
import { findWatch } from "@/lib/spam/watches/find-watches";
import { changeWatch, setWatch } from "@/lib/spam/watches/set-watch";

export const GET = apiRoute(
  "watch.manage",
  { input: watchInputs.show, load: callersSite },
  async (auth, { watch }, { siteId }) => presentWatch(await findWatch(auth, { site: siteId, name: watch })),
);

export const PUT = apiRoute(
  "watch.manage",
  { input: watchInputs.set, load: callersSite },
  async (auth, { watch, ...input }) => presentWatch(await setWatch(auth, { ...input, name: watch })),
);

export const PATCH = apiRoute(
  "watch.manage",
  { input: watchInputs.change, load: callersSite },
  async (auth, { watch, ...input }) => presentWatch(await changeWatch(auth, { ...input, name: watch })),
);

export const DELETE = apiRoute(
  "watch.manage",
  { input: watchInputs.show, load: callersSite },
  (auth, { site, watch }) => deleteWatch(auth, { site, name: watch }),
);
