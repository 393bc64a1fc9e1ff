import type { Subscription } from "@/lib/db";
import { isInputError, UnavailableError } from "@/lib/errors";
import { callOut } from "@/lib/notify/outbound/call";
import { MINUTE } from "@/lib/runtime/job";
import { type ImportFormat, MAX_LIST_BYTES, MAX_LIST_ENTRIES } from "../formats";
import { type Stage, stageList } from "../imports/stage-list";

const LIMIT_MS = 5 * MINUTE;
/** Both are named, since a file that looks like Doorward's own export would have none. */
const LIMITS = { maxBytes: MAX_LIST_BYTES, maxEntries: MAX_LIST_ENTRIES };

export type Fetched = Pick<Subscription, "etag" | "lastModified"> & { format: string };

/** Reads all of the list into the stage. Null when the server says that it has not changed. */
export function fetchList(list: Subscription, stage: Stage, signal?: AbortSignal): Promise<Fetched | null> {
  const conditions = {
    ...(list.etag !== null && { "if-none-match": list.etag }),
    ...(list.lastModified !== null && { "if-modified-since": list.lastModified }),
  };
  // The readers unpack gzip, within their limits.
  const headers = { "accept-encoding": "gzip", ...conditions };
  return callOut(
    list.url,
    { headers, limitMs: LIMIT_MS, maxBytes: MAX_LIST_BYTES, signal },
    async (answer) => {
      if (answer.status === 304 && Object.keys(conditions).length > 0) return null;
      if (answer.status !== 200) throw new UnavailableError(`The server answered ${answer.statusText}.`);
      const options = {
        ...LIMITS,
        size: Number(answer.headers["content-length"] ?? 0),
        format: (list.format ?? undefined) as ImportFormat | undefined,
        columns: list.columns ?? undefined,
        refuseMarkup: true,
      };
      const { format } = await stageList(stage, answer.bytes, options, () => undefined).catch(asSentence);
      return {
        format,
        etag: answer.headers.etag ?? null,
        lastModified: answer.headers["last-modified"] ?? null,
      };
    },
  );
}

/** The readers speak of a form's field. */
function asSentence(error: unknown): never {
  throw isInputError(error) ? new UnavailableError(error.problem) : error;
}
