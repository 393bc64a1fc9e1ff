const IP4 = String.raw`(?:::f{4,6}:)?(?P<ip4>\d{1,3}(?:\.\d{1,3}){3})`;
const HEXTET = "[0-9a-fA-F]{1,4}";
const IP6 = `(?P<ip6>(?:${HEXTET}::?|::){1,7}(?:${HEXTET}|(?<=:):))`;
const DNS = String.raw`(?P<dns>[\w.^-]*\w)`;
const CIDR = String.raw`(?P<cidr>\d+)`;
const ADDR = String.raw`\[?(?:${IP4}|${IP6})\]?`;
const SUBNET = String.raw`\[?(?:${IP4}|${IP6})(?:/${CIDR})?\]?`;

const FIXED = new Map([
  ...Object.entries({ IP4, IP6, DNS, CIDR, ADDR, SUBNET }).flatMap(([name, pattern]): [string, string][] => [
    [name, pattern],
    [`F-${name}/`, pattern],
  ]),
  ["HOST", `(?:${ADDR}|${DNS})`],
  ["F-ID/", String.raw`(?P<id>\S+)`],
  ["F-PORT/", String.raw`(?P<port>\w+)`],
]);

/** Replaces `<HOST>`, `<F-USER>…</F-USER>` and their kin with the groups that they stand for. */
export function expandTags(source: string): string {
  let gaps = 0;
  return source.replace(/<(\/?[\w-]+\/?)>/g, (all, tag: string) => {
    if (tag === "SKIPLINES") return String.raw`\n(?P<skiplines${gaps++}>(?:.*\n)*?)`;
    const [, closes, name] = /^(\/?)F-([A-Z\d_]+)$/.exec(tag) ?? [];
    return FIXED.get(tag) ?? (name === undefined ? all : closes ? ")" : `(?P<${name.toLowerCase()}>`);
  });
}
