export { blocksBetween } from "./blocks-between";
export { formatNetwork } from "./format";
export {
  countingNetwork,
  coveringNetworks,
  covers,
  fullPrefix,
  maskNetwork,
  overlaps,
  widen,
  type Network,
} from "./network";
export { parseAddress, parseNetwork } from "./parse";
export { RangeIndex, type RangeEntry } from "./range-index";
export { networkOfKey, rangeKey, rangeKeyBounds } from "./range-key";
export { resolveClient, type Client } from "./resolve-client";
export { specialSpace, type SpecialSpace } from "./special-space";
