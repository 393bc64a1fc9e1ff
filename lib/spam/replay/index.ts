export { MAX_LOG_BYTES, MAX_LOG_LINES, type UnreadableLine } from "./read-log";
export { replayLog, type ReplayedAddress, type ReplayOptions, type ReplayResult } from "./replay-log";
