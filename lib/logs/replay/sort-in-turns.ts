import { setImmediate } from "node:timers/promises";

const PER_TURN = 32_768;

/** A merge sort that lets requests be served meanwhile: one address, such as a proxy's, can fill a whole log. */
export async function sortInTurns(times: Float64Array): Promise<Float64Array> {
  if (times.length <= PER_TURN) return times.sort();
  const middle = times.length >>> 1;
  const left = (await sortInTurns(times.subarray(0, middle))).slice();
  await setImmediate();
  await sortInTurns(times.subarray(middle));
  // Once the left half is used up, the rest of the right one is already in place.
  for (let to = 0, fromLeft = 0, fromRight = middle; fromLeft < middle; to++) {
    if (to % PER_TURN === 0) await setImmediate();
    const rightFirst = fromRight < times.length && times[fromRight]! < left[fromLeft]!;
    times[to] = rightFirst ? times[fromRight++]! : left[fromLeft++]!;
  }
  return times;
}
