import { isPlainObject } from "../policy/plain-object.ts";
import { isJson } from "./cross-origin.ts";
import { invalidInput, Rejection } from "./failure.ts";

export async function readJsonBody(request: Request, maxBytes: number): Promise<Record<string, unknown>> {
  const bytes = await readBytes(request, maxBytes);
  if (bytes.length === 0) return {};
  if (request.headers.has("origin") && !isJson(request))
    throw invalidInput("Send the body as application/json.");
  const body = parseJson(bytes);
  if (!isPlainObject(body)) throw invalidInput("The body must be a JSON object.");
  return body;
}

function parseJson(bytes: Uint8Array): unknown {
  try {
    return JSON.parse(new TextDecoder("utf-8", { fatal: true }).decode(bytes));
  } catch {
    throw invalidInput("The body is not valid JSON.");
  }
}

// Content-Length may be absent or untrue, so the bytes are counted as they come.
async function readBytes(request: Request, maxBytes: number): Promise<Uint8Array> {
  if (Number(request.headers.get("content-length")) > maxBytes) throw tooLarge(maxBytes);
  const chunks: Uint8Array[] = [];
  const reader = request.body?.getReader();
  let size = 0;
  for (let read = await reader?.read(); read?.done === false; read = await reader?.read()) {
    size += read.value.length;
    if (size > maxBytes) throw tooLarge(maxBytes);
    chunks.push(read.value);
  }
  return Buffer.concat(chunks);
}

function tooLarge(maxBytes: number): Rejection {
  return new Rejection({
    status: 413,
    error: "payload_too_large",
    message: `The body is over ${maxBytes} bytes.`,
  });
}
