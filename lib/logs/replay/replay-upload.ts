import type { z } from "zod";
import * as field from "@/lib/config/fields";
import { settings } from "@/lib/config/settings";
import { InputError, TooLargeError } from "@/lib/errors";
import { type Auth, siteOf } from "@/policies";
import { findWatch } from "@/lib/spam/watches/find-watches";
import { countingInput } from "@/lib/spam/watches/watch-input";
import { replayLog, type ReplayResult } from "./replay-log";
import { replayRule } from "./replay-rule";
import { MAX_UPLOAD_BYTES, MAX_UPLOAD_LINES, UPLOAD_TOO_LARGE } from "./upload-limits";

export const replayInput = countingInput.extend({
  site: field.optional(field.slug),
  /** A stored watch, whose settings hold where no others are given. */
  watch: field.optional(field.slug),
  logFormat: field.optional(field.text(4096)),
});

/** Replays a request's body as it arrives. Nothing of it is stored. */
export async function replayUpload(
  auth: Auth,
  { site, watch, logFormat, ...counting }: z.output<typeof replayInput>,
  { body, headers }: Pick<Request, "body" | "headers">,
): Promise<ReplayResult> {
  await auth.authorize("watch.manage", { siteId: siteOf(auth, site) });
  if (Number(headers.get("content-length")) > MAX_UPLOAD_BYTES) throw new TooLargeError(UPLOAD_TOO_LARGE);
  const reader = body?.getReader();
  let size = 0;
  async function next(): Promise<Uint8Array | undefined> {
    const chunk = (await reader?.read())?.value;
    if ((size += chunk?.length ?? 0) > MAX_UPLOAD_BYTES) throw new TooLargeError(UPLOAD_TOO_LARGE);
    return chunk;
  }
  async function* bytes(): AsyncGenerator<Uint8Array> {
    for (let chunk = await next(); chunk; chunk = await next()) yield chunk;
  }

  try {
    const { ipv6Prefix, trustedProxies } = settings();
    const rule = replayRule(
      counting,
      watch === undefined ? undefined : await findWatch(auth, { site, name: watch }),
    );
    const options = {
      ...rule,
      logFormat,
      ipv6Prefix,
      trustedProxies,
      maxListed: 100,
      maxLines: MAX_UPLOAD_LINES,
    };
    const result = await replayLog(bytes(), options);
    if (result.lines === 0) throw new InputError("file", "The log is empty.");
    return result;
  } finally {
    // A browser reads no answer, not even an error, until it has sent the whole file.
    while (await next());
  }
}
