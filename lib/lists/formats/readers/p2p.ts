// A name:192.0.2.0-192.0.2.255 (PeerGuardian)    192.000.002.000 - 192.000.002.255 , 000 , A name (eMule)
import { readAddress, unpadded } from "../fields/address";
import { letsIn } from "../fields/verdicts";
import { byLine, type Format, notUnderstood } from "../format";
import { type Outcome, Skip } from "../types";

const ADDRESS = String.raw`\d{1,3}(?:\.\d{1,3}){3}`;
const PEER_GUARDIAN = new RegExp(String.raw`^(.*):\s*(${ADDRESS}\s*[-–]\s*${ADDRESS})$`);
const EMULE = new RegExp(String.raw`^(${ADDRESS}\s*[-–]\s*${ADDRESS})\s*,\s*(\d{1,3})\s*,(.*)$`);
/** eMule lets in the ranges of a higher level. */
const HIGHEST_BLOCKED = 127;

export const p2p: Format = {
  recognises: ({ firstEntry }) =>
    (PEER_GUARDIAN.test(firstEntry) && !/^[\da-f.:]{7,}[\s/,;]|^range:/i.test(firstEntry)) ||
    EMULE.test(firstEntry),
  open: () => ({ read: byLine(readRange, 2000) }),
};

function readRange(text: string, line: number): Outcome {
  const [, range, level, description] = EMULE.exec(text) ?? [];
  if (range !== undefined) {
    if (Number(level) > HIGHEST_BLOCKED) return new Skip(line, `Level ${level} lets the range in.`);
    return readAddress(unpadded(range), line, description!.trim());
  }
  const [, name, named] = PEER_GUARDIAN.exec(text) ?? [];
  if (name === undefined) return notUnderstood(text, line, "a range such as name:192.0.2.0-192.0.2.255");
  return letsIn(name)
    ? new Skip(line, "An allow line blocks nobody.")
    : readAddress(unpadded(named!), line, name.trim());
}
