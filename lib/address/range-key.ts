import { fullPrefix, wordMask, type Network } from "./network";

const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/**
 * A database key: the family, the network in fixed-width hex, then the prefix length.
 * `192.0.2.0/24` is `4c000020018`. Keys sort by address, so everything inside a range is one index scan.
 */
export function rangeKey({ family, words, prefix }: Network): string {
  let key = family === 4 ? "4" : "6";
  for (const word of words) {
    key += HEX[word >>> 24]! + HEX[(word >>> 16) & 255]! + HEX[(word >>> 8) & 255]! + HEX[word & 255]!;
  }
  return key + HEX[prefix]!;
}

export function networkOfKey(key: string): Network {
  if (key.length === 11 && key[0] === "4") {
    return { family: 4, words: [readHex(key, 1, 9)], prefix: readHex(key, 9, 11) };
  }
  if (key.length === 35 && key[0] === "6") {
    const words = [readHex(key, 1, 9), readHex(key, 9, 17), readHex(key, 17, 25), readHex(key, 25, 33)];
    return { family: 6, words, prefix: readHex(key, 33, 35) };
  }
  throw notAKey(key);
}

/**
 * Inclusive bounds of the keys of exactly the networks inside `network`, itself included. A wider network
 * that starts at the same address has a smaller prefix length, so it sorts before `first`.
 */
export function rangeKeyBounds(network: Network): { first: string; last: string } {
  const { family, prefix } = network;
  const words = network.words.map((word, index) => (word | ~wordMask(prefix, index)) >>> 0);
  return { first: rangeKey(network), last: rangeKey({ family, words, prefix: fullPrefix(family) }) };
}

function readHex(key: string, start: number, end: number): number {
  let value = 0;
  for (let at = start; at < end; at++) {
    const code = key.charCodeAt(at);
    if (code >= 48 && code <= 57) value = value * 16 + code - 48;
    else if (code >= 97 && code <= 102) value = value * 16 + code - 87;
    else throw notAKey(key);
  }
  return value;
}

function notAKey(key: string): Error {
  return new RangeError(`${JSON.stringify(key)} is not a range key.`);
}
