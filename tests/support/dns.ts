import { createSocket } from "node:dgram";
import { once } from "node:events";
import { onTestFinished } from "vitest";
import { parseAddress } from "@/lib/address";

const TYPES = { 1: "A", 12: "PTR", 28: "AAAA" };
const short = (value: number) => Buffer.from([value >> 8, value]);

function dataOf(type: string, value: string) {
  if (type === "PTR")
    return Buffer.from(
      `${value
        .split(".")
        .map((label) => String.fromCharCode(label.length) + label)
        .join("")}\0`,
    );
  return Buffer.concat(parseAddress(value)!.words.flatMap((word) => [short(word >>> 16), short(word)]));
}

/** A DNS server on loopback for one test. `records` go by "TYPE name"; the value SERVFAIL is answered as such. */
export async function startDns(records: Record<string, string>) {
  const asked: string[] = [];
  const socket = createSocket("udp4").on("message", (query, peer) => {
    const labels = [];
    let at = 12;
    for (; query[at]! > 0; at += query[at]! + 1)
      labels.push(query.toString("latin1", at + 1, at + 1 + query[at]!));
    const type = query.readUInt16BE(at + 1);
    asked.push(`${TYPES[type]} ${labels.join(".").toLowerCase()}`);
    const value = records[asked.at(-1)!];
    const code = value === undefined ? 3 : value === "SERVFAIL" ? 2 : 0;
    const data = code === 0 ? dataOf(TYPES[type], value!) : undefined;
    const header = [0x8180 + code, 1, data ? 1 : 0, 0, 0].map(short);
    const answer = data ? [...[0xc00c, type, 1, 0, 60, data.length].map(short), data] : [];
    socket.send(
      Buffer.concat([query.subarray(0, 2), ...header, query.subarray(12, at + 5), ...answer]),
      peer.port,
      peer.address,
    );
  });
  await once(socket.bind(0, "127.0.0.1"), "listening");
  onTestFinished(() => void socket.close());
  return { address: `127.0.0.1:${socket.address().port}`, asked };
}
