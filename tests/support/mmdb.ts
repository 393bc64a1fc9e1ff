// Writes a small made-up database in MaxMind's DB format, with 24-bit records over IPv6.
import { writeFileSync } from "node:fs";
import { parseNetwork } from "@/lib/address";

const bytes = (...values: number[]) => Buffer.from(values);

function head(type: number, size: number) {
  const [short, ...more] = size < 29 ? [size] : [29, size - 29];
  return type < 8 ? bytes((type << 5) | short, ...more) : bytes(short, type - 7, ...more);
}

function encode(value: unknown): Buffer {
  if (typeof value === "string")
    return Buffer.concat([head(2, Buffer.byteLength(value)), Buffer.from(value)]);
  if (typeof value === "number")
    return Buffer.concat([head(6, 4), bytes(value >>> 24, value >>> 16, value >>> 8, value)]);
  if (Array.isArray(value)) return Buffer.concat([head(11, value.length), ...value.map(encode)]);
  const entries = Object.entries(value as object);
  return Buffer.concat([head(7, entries.length), ...entries.flat().map(encode)]);
}

export function writeMmdb(file: string, entries: Record<string, object>, buildEpoch = 1_700_000_000) {
  const nodes: (number | { offset: number } | undefined)[][] = [[]];
  let data = Buffer.alloc(0);
  for (const [range, entry] of Object.entries(entries)) {
    const { family, words, prefix } = parseNetwork(range)!;
    const all = words.map((word) => word.toString(2).padStart(32, "0")).join("");
    const bits = [...((family === 4 ? "0".repeat(96) : "") + all.slice(0, prefix))].map(Number);
    let node = nodes[0]!;
    for (const bit of bits.slice(0, -1)) node = nodes[(node[bit] ??= nodes.push([]) - 1) as number]!;
    node[bits.at(-1)!] = { offset: data.length };
    data = Buffer.concat([data, encode(entry)]);
  }
  const records = nodes.flatMap(([zero, one]) =>
    [zero, one].map((to) => (typeof to === "object" ? nodes.length + 16 + to.offset : (to ?? nodes.length))),
  );
  const metadata = {
    binary_format_major_version: 2,
    binary_format_minor_version: 0,
    build_epoch: buildEpoch,
    database_type: "Made-up",
    description: {},
    ip_version: 6,
    languages: [],
    node_count: nodes.length,
    record_size: 24,
  };
  const marker = Buffer.from("\xab\xcd\xefMaxMind.com", "latin1");
  const tree = records.map((record) => bytes(record >>> 16, record >>> 8, record));
  writeFileSync(file, Buffer.concat([...tree, Buffer.alloc(16), data, marker, encode(metadata)]));
}
