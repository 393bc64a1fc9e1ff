import { providerUrl } from "./provider-url.ts";

const MAX_REDIRECTS = 3;
const MAX_BYTES = 1024 * 1024;

async function readText(body: ReadableStream<Uint8Array>): Promise<string> {
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let text = "";
  let bytes = 0;
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    bytes += chunk.value.length;
    if (bytes > MAX_BYTES) {
      await reader.cancel();
      throw new Error("The answer is larger than 1 MB.");
    }
    text += decoder.decode(chunk.value, { stream: true });
  }
  return text + decoder.decode();
}

/** One deadline covers the redirects and the body. Redirects are followed here so that each hop is checked. */
export async function fetchDocument(start: URL, timeoutMs: number): Promise<{ url: URL; text: string }> {
  const signal = AbortSignal.timeout(timeoutMs);
  let url = start;

  for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
    const response = await fetch(url, {
      signal,
      redirect: "manual",
      cache: "no-store",
      headers: { accept: "application/json, application/jwk-set+json" },
    });
    if (response.ok) return { url, text: response.body === null ? "" : await readText(response.body) };

    await response.body?.cancel();
    if (response.status >= 400) throw new Error(`${url.href} answered ${response.status}.`);
    const next = providerUrl(response.headers.get("location"), url);
    if (next === undefined) throw new Error(`${url.href} redirects to something other than https.`);
    url = next;
  }
  throw new Error(`${start.href} redirects more than ${MAX_REDIRECTS} times.`);
}
