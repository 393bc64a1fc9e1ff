import { readFileSync, statSync } from "node:fs";
import { Reader } from "mmdb-lib";
import { formatNetwork, fullPrefix, type Network } from "@/lib/address";
import { messageOf } from "@/lib/errors";
import type { Atlas, Place } from "./place";

/** The fields of MaxMind's and DB-IP's files, then IPinfo's. */
interface Entry {
  country?: { iso_code?: unknown } | string;
  registered_country?: { iso_code?: unknown };
  autonomous_system_number?: unknown;
  autonomous_system_organization?: unknown;
  traits?: Entry;
  country_code?: unknown;
  asn?: unknown;
  as_name?: unknown;
}

interface Source {
  path: string;
  stamp?: string;
  reader?: Reader<never>;
  fault?: string | undefined;
}

/** Reads its files when first asked. The first that knows a field wins. */
export class MmdbAtlas implements Atlas {
  readonly #sources: Source[];
  #read = false;

  constructor(paths: string[]) {
    this.#sources = paths.map((path) => ({ path }));
  }

  placeOf(network: Network): Place {
    if (!this.#read) this.refresh();
    const ip = formatNetwork({ ...network, prefix: fullPrefix(network.family) });
    const place: Place = { country: null, asn: null, asName: null };
    for (const source of this.#sources) {
      // Asked about IPv6, a file of IPv4 alone would answer for the first 32 bits.
      if (!source.reader || source.reader.metadata.ipVersion < network.family) continue;
      try {
        fill(place, source.reader.get(ip) ?? {});
      } catch (error) {
        source.fault = `${source.path} is damaged: ${messageOf(error)}`;
      }
    }
    return place;
  }

  refresh(): ReturnType<Atlas["refresh"]> {
    this.#read = true;
    for (const source of this.#sources) {
      try {
        const { mtimeMs, size } = statSync(source.path);
        if (source.stamp === `${mtimeMs} ${size}`) continue;
        source.stamp = `${mtimeMs} ${size}`;
        source.reader = new Reader(readFileSync(source.path));
        source.fault = undefined;
      } catch (error) {
        source.fault = `${source.path} is not a readable .mmdb file: ${messageOf(error)}`;
      }
    }
    const editions = this.#sources.map(
      ({ reader }) => reader && `${reader.metadata.databaseType} ${reader.metadata.buildEpoch.getTime()}`,
    );
    return { edition: editions.join(), faults: this.#sources.flatMap(({ fault }) => fault ?? []) };
  }
}

function fill(place: Place, entry: Entry): void {
  const { country, traits = entry } = entry;
  const codes = [
    typeof country === "object" ? country.iso_code : country,
    entry.country_code,
    entry.registered_country?.iso_code,
  ];
  place.country ??=
    codes.find((code): code is string => typeof code === "string" && /^[A-Z]{2}$/.test(code)) ?? null;
  const asn = entry.autonomous_system_number ?? traits.autonomous_system_number ?? entry.asn;
  place.asn ??= Number(typeof asn === "string" ? asn.replace(/^AS/i, "") : asn) || null;
  const name = entry.autonomous_system_organization ?? traits.autonomous_system_organization ?? entry.as_name;
  if (typeof name === "string") place.asName ??= name;
}
