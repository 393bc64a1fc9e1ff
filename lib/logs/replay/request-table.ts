import { hash } from "node:crypto";
import { RangeIndex, type Network } from "@/lib/address";
import { Column } from "./column";
import { sortInTurns } from "./sort-in-turns";

/**
 * The requests of a log, grouped by client, at 12 bytes a request. Clients are numbered from 0 in order of
 * appearance. IPv4 clients are addresses, and IPv6 clients are networks of one prefix length.
 */
export class RequestTable {
  private readonly numbers = new RangeIndex();
  // For each request: its time, and the client's request before it.
  private readonly times = new Column(Float64Array);
  private readonly previous = new Column(Uint32Array);
  /** Under `--distinct`: 48 bits of a digest of its value. */
  private readonly values = new Column(Float64Array);
  // For each client: its last request, how many it made, and its network as family, prefix and four words.
  private readonly last = new Column(Uint32Array);
  private readonly counts = new Column(Uint32Array);
  private readonly networks = new Column(Uint32Array);

  get requests(): number {
    return this.times.length;
  }

  get clients(): number {
    return this.counts.length;
  }

  countOf(client: number): number {
    return this.counts.get(client);
  }

  /** Gives the client's number. Either every request has a value, or none. */
  add(network: Network, time: number, value?: string): number {
    const client = (this.numbers.find(network, 0)?.id ?? this.addClient(network)) - 1;
    this.previous.push(this.last.get(client));
    this.last.set(client, this.times.length);
    this.counts.set(client, this.counts.get(client) + 1);
    this.times.push(time);
    if (value !== undefined) this.values.push(parseInt(hash("sha1", value).slice(0, 12), 16));
    return client;
  }

  networkOf(client: number): Network {
    const field = (at: number): number => this.networks.get(client * 6 + at);
    return field(0) === 4
      ? { family: 4, prefix: field(1), words: [field(2)] }
      : { family: 6, prefix: field(1), words: [field(2), field(3), field(4), field(5)] };
  }

  /** The times of a client's requests, earliest first. */
  timesOf(client: number): Float64Array | Promise<Float64Array> {
    const times = new Float64Array(this.counts.get(client));
    let inOrder = true;
    let request = this.last.get(client);
    for (let at = times.length - 1; at >= 0; at--) {
      times[at] = this.times.get(request);
      inOrder &&= at === times.length - 1 || times[at]! <= times[at + 1]!;
      request = this.previous.get(request);
    }
    return inOrder ? times : sortInTurns(times);
  }

  /** The values of a client's requests, in the order of its `times`. */
  valuesOf(client: number, times: Float64Array): Float64Array | undefined {
    if (this.values.length === 0) return undefined;
    const values = new Float64Array(times.length);
    const taken = new Uint32Array(times.length);
    for (let left = times.length, request = this.last.get(client); left > 0; left--) {
      const last = lastPlaceOf(this.times.get(request), times);
      values[last - taken[last]!++] = this.values.get(request);
      request = this.previous.get(request);
    }
    return values;
  }

  /** Returns the client's id in the index, which is its number plus one. */
  private addClient(network: Network): number {
    this.last.push(0);
    this.counts.push(0);
    this.networks.push(network.family);
    this.networks.push(network.prefix);
    for (let at = 0; at < 4; at++) this.networks.push(network.words[at] ?? 0);
    this.numbers.set(network, this.clients, Infinity);
    return this.clients;
  }
}

function lastPlaceOf(time: number, sorted: Float64Array): number {
  let [low, high] = [0, sorted.length - 1];
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (sorted[middle]! <= time) low = middle;
    else high = middle - 1;
  }
  return low;
}
