import { withQuery } from "@/components/ui/with-query";
import type { ImportProgress } from "@/lib/lists/imports/import-list";
import type { ImportSummary, UploadEvent } from "@/lib/lists/imports/upload-events";

const LOST =
  "The connection was lost, or the file has changed since you chose it. Choose it again; a repeat is safe.";

/** What the user has said about the file. Empty leaves it to be found from the content. */
export interface ReadAs {
  format: string;
  columns: string;
}

interface Sending extends ReadAs {
  site: string;
  dryRun: boolean;
  signal: AbortSignal;
  onProgress: (progress: ImportProgress) => void;
}

/** Uploads a list and follows its import. `fetch` would not tell how much has been sent. */
export function sendList(
  file: File,
  { site, dryRun, format, columns, signal, onProgress }: Sending,
): Promise<ImportSummary> {
  return new Promise((resolve, reject) => {
    const request = new XMLHttpRequest();
    request.open(
      "POST",
      withQuery("/uploads/imports", { site, fileName: file.name, dryRun: String(dryRun), format, columns }),
    );
    request.setRequestHeader("content-type", "application/octet-stream");
    request.upload.onprogress = ({ loaded, total }) => onProgress({ step: "reading", done: loaded, total });
    request.onprogress = () => {
      const event = lastEvent(request.responseText);
      if (event && "progress" in event) onProgress(event.progress);
    };
    request.onloadend = () => {
      const event = lastEvent(request.responseText);
      if (event && "summary" in event) resolve(event.summary);
      else if (event && "message" in event)
        reject(new Error(event.message.replace(/^(?:file|columns): /, "")));
      else reject(new Error(request.status >= 400 ? refusalByProxy(request.status) : LOST));
    };
    signal.addEventListener("abort", () => request.abort());
    request.send(file);
  });
}

/** Null while the last line is incomplete, and for an answer that is not Doorward's. */
function lastEvent(answer: string): UploadEvent | null {
  const line = answer.trimEnd().split("\n").at(-1)!;
  try {
    return line.startsWith("{") ? (JSON.parse(line) as UploadEvent) : null;
  } catch {
    return null;
  }
}

function refusalByProxy(status: number): string {
  return status === 413
    ? "A proxy in front of Doorward refused a file this large. Raise its limit, or use doorward import."
    : `The upload was refused with status ${status}.`;
}
