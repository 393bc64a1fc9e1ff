export { replayLog, type ReplayedAddress, type ReplayOptions, type ReplayResult } from "./replay-log";
