import { describeError } from "@/lib/server/api-error";
import type { ImportResult, ImportSource } from "@/lib/lists/imports/import-list";
import { summarize, type UploadEvent } from "@/lib/lists/imports/upload-events";

const PROGRESS_EVERY_MS = 200;

/**
 * Imports a request's body and answers with an event on each line. The answer begins only when the file has been
 * read, so an unusable one is thrown and gets its status. Hanging up stops the import.
 */
export async function answerUpload(
  request: Request,
  run: (source: ImportSource) => Promise<ImportResult>,
): Promise<Response> {
  const stopping = new AbortController();
  const signal = AbortSignal.any([stopping.signal, request.signal]);
  let lines!: ReadableStreamDefaultController<Uint8Array>;
  const events = new ReadableStream<Uint8Array>({
    start: (controller) => void (lines = controller),
    cancel: () => stopping.abort(),
  });
  const send = (event: UploadEvent): void => {
    if (!signal.aborted) lines.enqueue(Buffer.from(`${JSON.stringify(event)}\n`));
  };

  const upload = (request.body ?? new Blob().stream()).getReader();
  const size = Number(request.headers.get("content-length") ?? 0);
  let sentAt = -Infinity;
  let hasBeenRead!: () => void;
  const read = new Promise<void>((resolve) => (hasBeenRead = resolve));
  const finished = run({
    bytes: chunksOf(upload),
    size,
    signal,
    onProgress(progress) {
      if (progress.step === "reading" || performance.now() - sentAt < PROGRESS_EVERY_MS) return;
      sentAt = performance.now();
      send({ progress });
      hasBeenRead();
    },
  }).then(summarize);

  try {
    await Promise.race([read, finished]);
  } catch (error) {
    if (signal.aborted) return new Response(null, { status: 400 });
    if (size > 0) await discardRest(upload);
    throw error;
  }
  void finished
    .then(
      (summary) => send({ summary }),
      (error: unknown) => signal.aborted || send({ message: describeError(error).message }),
    )
    .then(() => stopping.signal.aborted || lines.close());
  return new Response(events, {
    headers: {
      "content-type": "application/x-ndjson",
      // Neither compression nor nginx may hold a line back.
      "cache-control": "no-store, no-transform",
      "x-accel-buffering": "no",
    },
  });
}

async function* chunksOf(upload: ReadableStreamDefaultReader<Uint8Array>): AsyncGenerator<Uint8Array> {
  for (let next = await upload.read(); !next.done; next = await upload.read()) yield next.value;
}

/** A browser reads no answer until it has sent everything. */
async function discardRest(upload: ReadableStreamDefaultReader<Uint8Array>): Promise<void> {
  while (!(await upload.read()).done);
}
