// Apart from the rest, so that the browser can refuse a file before it sends it.
export const MAX_UPLOAD_BYTES = 200 * 2 ** 20;
/** Bounds the memory that a small gzipped file can take from a process that also serves the gate. */
export const MAX_UPLOAD_LINES = 5_000_000;
export const UPLOAD_TOO_LARGE =
  'The log is larger than 200 MB. Gzip it, or run "doorward replay", which takes larger ones.';
