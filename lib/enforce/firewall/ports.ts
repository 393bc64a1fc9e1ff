import { InputError } from "@/lib/errors";
import { quoted } from "@/lib/text/excerpt";

export type PortRange = readonly [first: number, last: number];

/** Where blocks hold. With neither list, that is everywhere. */
export type Ports = { only?: PortRange[]; except?: PortRange[] };

const LAST_PORT = 65535;

/** Reads the values of `--ports` and `--except-ports`, each such as `22,8000-8100`. */
export function readPorts(flags: { ports?: string[]; exceptPorts?: string[] }): Ports {
  const only = flags.ports && readList("ports", flags.ports);
  const except = flags.exceptPorts && readList("exceptPorts", flags.exceptPorts);
  const isSpared = ([first, last]: PortRange): boolean | undefined =>
    except?.some(([from, to]) => from <= first && last <= to);
  if ((only ?? [[1, LAST_PORT]]).every(isSpared))
    throw new InputError("exceptPorts", "leaves no port to block");
  return { only, except };
}

export function formatPorts(ranges: PortRange[]): string {
  return ranges.map(([first, last]) => (first === last ? first : `${first}-${last}`)).join(", ");
}

function readList(field: string, values: string[]): PortRange[] {
  const ranges = values.flatMap((value) => value.split(",")).map((text) => readRange(field, text));
  const merged: [number, number][] = [];
  for (const [first, last] of ranges.sort((a, b) => a[0] - b[0])) {
    const previous = merged.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else merged.push([first, last]);
  }
  return merged;
}

function readRange(field: string, text: string): PortRange {
  const [, from, to = from] = /^\s*(\d+)(?:-(\d+))?\s*$/.exec(text) ?? [];
  const [first, last] = [Number(from), Number(to)];
  if (first >= 1 && first <= last && last <= LAST_PORT) return [first, last];
  throw new InputError(
    field,
    `${quoted(text)} is not a port from 1 to ${LAST_PORT} or a range of them. Write a list such as 22,8000-8100`,
  );
}
