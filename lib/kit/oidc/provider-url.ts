// The URL parser has already turned every spelling of an address into its canonical one.
const loopback = /^(localhost|127(\.\d+){3}|\[::1\])$/;

function isPlainLoopback(url: URL): boolean {
  return url.protocol === "http:" && loopback.test(url.hostname);
}

/**
 * Parses a URL that keys may be learned from: https, or http on loopback. `from` is the document or
 * redirect that named it; one that came over https may not lead to plain http, even on loopback.
 */
export function providerUrl(text: unknown, from?: URL): URL | undefined {
  if (typeof text !== "string" || text === "" || !URL.canParse(text, from)) return undefined;
  const url = new URL(text, from);
  if (url.username !== "" || url.password !== "") return undefined;
  if (url.protocol === "https:") return url;
  return isPlainLoopback(url) && (from === undefined || isPlainLoopback(from)) ? url : undefined;
}
