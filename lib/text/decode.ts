import { isUtf8 } from "node:buffer";
import { InputError } from "@/lib/errors";
import { withHead } from "./with-head";

/** `unknown` is some other code page: its ASCII is read correctly and the rest is garbled. */
export type Encoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252" | "unknown";

const HEAD_BYTES = 8192;
const LONGEST_RUN = 65_536;

/** Turns bytes into text without its byte-order mark. `onEncoding` hears of any encoding but UTF-8. */
export function decode(
  bytes: AsyncIterable<Uint8Array>,
  onEncoding: (encoding: Encoding) => void,
): AsyncGenerator<string> {
  return withHead(bytes, HEAD_BYTES, (head, all) => {
    const encoding = sniff(Buffer.concat(head).subarray(0, HEAD_BYTES));
    if (encoding === "utf-8") return withoutMark(decodeBytes(all, onEncoding));
    onEncoding(encoding);
    return decodeUtf16(all, encoding);
  });
}

function sniff(head: Buffer): Encoding {
  const mark = head.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") {
    throw new InputError("file", "It is encoded as UTF-32. Save it as UTF-8.");
  }
  if (mark.startsWith("fffe")) return "utf-16le";
  if (mark.startsWith("feff")) return "utf-16be";
  if (!head.includes(0)) return "utf-8";

  // Addresses are ASCII, so in unmarked UTF-16 most pairs of bytes have a zero, always on the same side.
  let [low, high] = [0, 0];
  for (let at = 0; at + 1 < head.length; at += 2) {
    if (head[at] !== 0 && head[at + 1] === 0) low++;
    if (head[at] === 0 && head[at + 1] !== 0) high++;
  }
  if (low * 4 > head.length) return "utf-16le";
  if (high * 4 > head.length) return "utf-16be";
  throw new InputError("file", "It holds binary data, not text.");
}

async function* decodeUtf16(bytes: AsyncIterable<Uint8Array>, encoding: Encoding): AsyncGenerator<string> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  const decodeChunk = (chunk?: Uint8Array): string => {
    try {
      return decoder.decode(chunk, { stream: chunk !== undefined });
    } catch {
      throw new InputError("file", "Its UTF-16 text is damaged or cut short. Save it again as UTF-8.");
    }
  };
  for await (const chunk of bytes) yield decodeChunk(chunk);
  yield decodeChunk();
}

/**
 * A stream cannot be checked as a whole before it is read, and joined files mix encodings anyway. So each run
 * of non-ASCII bytes is UTF-8 if it is valid as that, which other text hardly ever is, and else Windows-1252.
 */
async function* decodeBytes(
  bytes: AsyncIterable<Uint8Array>,
  onEncoding: (encoding: Encoding) => void,
): AsyncGenerator<string> {
  const legacy = new TextDecoder("windows-1252");
  let isWestern = true;
  const decodeRun = (latin1: string): string => {
    const run = Buffer.from(latin1, "latin1");
    if (isUtf8(run)) return run.toString();
    // Western text has its accents between ASCII letters. Cyrillic, Greek or Chinese has whole words of such bytes.
    isWestern &&= new Set(run).size < 5;
    onEncoding(isWestern ? "windows-1252" : "unknown");
    // Without `stream`, some versions of Node take a shortcut through Latin-1 and lose € and curly quotes.
    return legacy.decode(run, { stream: true });
  };
  const decodeRuns = (whole: Buffer): string =>
    isUtf8(whole) ? whole.toString() : whole.toString("latin1").replace(/[\x80-\xff]+/g, decodeRun);

  let rest = Buffer.alloc(0);
  for await (const chunk of bytes) {
    const joined = Buffer.concat([rest, chunk]);
    const end = endOfWholeRuns(joined);
    rest = joined.subarray(end);
    yield decodeRuns(joined.subarray(0, end));
  }
  yield decodeRuns(rest);
}

function endOfWholeRuns(bytes: Buffer): number {
  const end = bytes.findLastIndex((byte) => byte < 0x80) + 1;
  if (bytes.length - end <= LONGEST_RUN) return end;
  // An endless run must not pile up in memory: cut it before the first byte of its last character.
  const lead = bytes.findLastIndex((byte) => byte >= 0xc0);
  return lead >= bytes.length - 4 ? lead : bytes.length;
}

async function* withoutMark(text: AsyncIterable<string>): AsyncGenerator<string> {
  let started = false;
  for await (const chunk of text) {
    yield started ? chunk : chunk.replace(/^\uFEFF/, "");
    started ||= chunk !== "";
  }
}
