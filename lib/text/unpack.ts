import { pipeline, Readable } from "node:stream";
import { createGunzip } from "node:zlib";
import { InputError } from "@/lib/errors";
import { withHead } from "./with-head";

const GZIP = "1f8b";
const UNPACK_FIRST = "Unpack it first; of the packed formats only gzip is read.";
const SAVE_AS_CSV = "Save the sheet as CSV.";

/** What people pick by mistake, by its first bytes in hex. */
const OTHER_FORMATS = [
  [
    "504b0304",
    `It is a spreadsheet (.xlsx, .ods) or a zip archive. Save the sheet as CSV, or unpack the archive.`,
  ],
  ["d0cf11e0", `It is an Excel workbook (.xls) or another Office file. ${SAVE_AS_CSV}`],
  ["255044462d", "It is a PDF document, not a text file."],
  ["7b5c727466", "It is rich text (.rtf). Save it as plain text."],
  ["425a68", `It is packed with bzip2. ${UNPACK_FIRST}`],
  ["fd377a585a", `It is packed with xz. ${UNPACK_FIRST}`],
  ["28b52ffd", `It is packed with zstd. ${UNPACK_FIRST}`],
  ["377abcaf", `It is a 7z archive. ${UNPACK_FIRST}`],
] as const;

/** Passes bytes through, unpacked if they are gzipped, and refuses the well-known formats that are not text. */
export function unpack(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  return withHead(bytes, 8, (head, all) => {
    const signature = Buffer.concat(head, 8).toString("hex");
    const other = OTHER_FORMATS.find(([start]) => signature.startsWith(start));
    if (other !== undefined) throw new InputError("file", other[1]);
    return signature.startsWith(GZIP) ? gunzip(all) : all;
  });
}

async function* gunzip(bytes: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  // A failure of either stream surfaces in the iteration below, so the callback has nothing to do.
  const unpacked = pipeline(
    Readable.from(bytes, { objectMode: false }),
    createGunzip({ chunkSize: 65_536 }),
    () => {},
  );
  try {
    yield* unpacked as AsyncIterable<Uint8Array>;
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (!code?.startsWith("Z_")) throw error;
    throw new InputError("file", `The gzip data is damaged or cut short (${message}).`);
  }
}
