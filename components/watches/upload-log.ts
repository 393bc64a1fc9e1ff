import { withQuery } from "@/components/ui/with-query";
import type { ActionResult } from "@/lib/kit/next";
import type { ReplayResult } from "@/lib/logs/replay";
import { MAX_UPLOAD_BYTES, UPLOAD_TOO_LARGE } from "@/lib/logs/replay/upload-limits";
import { parseDuration } from "@/lib/config/duration";

/** With a stored watch's name, or with the fields of a watch's form. */
export type ReplayQuery = { site: string; limit: string; window: string } & Record<
  string,
  string | undefined
>;
type Outcome = ActionResult<ReplayResult>;

function failure(message: string, field?: string): Outcome {
  return { ok: false, error: "replay_failed", message, ...(field && { fields: { [field]: [message] } }) };
}

/** Through XMLHttpRequest, since `fetch` does not tell how much of a body has gone. */
export function uploadLog(
  file: File,
  query: ReplayQuery,
  onProgress?: (share: number) => void,
): Promise<Outcome> {
  if (file.size > MAX_UPLOAD_BYTES) return Promise.resolve(failure(UPLOAD_TOO_LARGE, "file"));
  if (parseDuration(query.window) === null)
    return Promise.resolve(failure("Give a duration such as 60s, 15m or 4h.", "window"));
  return new Promise((resolve) => {
    const request = new XMLHttpRequest();
    request.open("POST", withQuery("/uploads/replay", query));
    request.setRequestHeader("content-type", "application/octet-stream");
    request.responseType = "json";
    request.upload.onprogress = ({ loaded, total }) => onProgress?.(total > 0 ? loaded / total : 1);
    request.onload = () => resolve(outcomeOf(request));
    request.onerror = () =>
      resolve(failure("The upload broke off. If the log has changed since you chose it, choose it again."));
    request.send(file);
  });
}

/** An error may come from a proxy, or be reshaped by `renderError`, so it need not have a message. */
function outcomeOf(request: XMLHttpRequest): Outcome {
  const body: unknown = request.response;
  if (request.status === 200 && body !== null) return { ok: true, data: body as ReplayResult };
  const message = (body as { message?: unknown } | null)?.message;
  if (typeof message !== "string") {
    const tooLarge =
      request.status === 413 ? " The log is too large for it, or for a proxy in front of it." : "";
    return failure(`The server answered ${request.status}.${tooLarge}`);
  }
  const [, field, problem] = /^(file|logFormat): (.*)/s.exec(message) ?? [];
  return failure(problem ?? message, field);
}
