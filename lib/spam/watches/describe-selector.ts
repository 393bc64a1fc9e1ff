import type { Selector } from "@/lib/events";

function anyOf(values: string[]): string {
  return values.length > 4
    ? `${values.slice(0, 3).join(", ")} or ${values.length - 3} more`
    : values.join(" or ");
}

/** Such as "gate events; method POST; path /login". */
export function describeSelector({ on, method, path, exceptPath, status, agent, host }: Selector): string {
  const tests = { method, path, "except path": exceptPath, status, agent, host };
  const parts = Object.entries(tests).flatMap(([name, values]) => (values ? `${name} ${anyOf(values)}` : []));
  return [`${anyOf(on)} events`, ...parts].join("; ");
}
