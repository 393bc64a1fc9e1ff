import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { formatNetwork, parseAddress } from "@/lib/address";
import { FILTERS, hasFail2ban, SAMPLE_LOGS } from "../../support/fail2ban";
import { parse } from "./parsing";

const MODES = [
  ["sshd", { mode: "aggressive" }],
  ["sshd", { mode: "ddos", publickey: "invalid" }],
  ["postfix", { mode: "aggressive" }],
  ["exim", { mode: "aggressive" }],
] as const;

test.skipIf(!hasFail2ban)(
  "each of fail2ban's filters finds in its sample log what fail2ban finds",
  async () => {
    const names = readdirSync(SAMPLE_LOGS).filter((name) => existsSync(`${FILTERS}/${name}.conf`));
    const cases = [...names.map((name) => [name, {}] as const), ...MODES].map(([name, options]) => {
      const lines = readFileSync(`${SAMPLE_LOGS}/${name}`, "utf8").split(/\r?\n/);
      return [name, options, lines.map((line) => (line.startsWith("#") ? "" : line))] as const;
    });
    const judge = `${import.meta.dirname}/judge.py`;
    const verdicts = JSON.parse(
      execFileSync("/usr/bin/python3", [judge], { input: JSON.stringify(cases) }).toString(),
    );

    expect(names.length).toBeGreaterThan(80);
    for (const [at, [name, options, lines]] of cases.entries()) {
      const brackets = Object.entries(options).map((pair) => pair.join("="));
      const filter = `${FILTERS}/${name}.conf[${brackets.join(",")}]`;
      const found = await parse(lines.join("\n"), { filter }).then(
        ({ events }) => events.map(({ lineNumber, ip }) => `${lineNumber} ${ip}`),
        (error) => [error.message],
      );
      const expected = verdicts[at].flatMap(([line, ip]) =>
        parseAddress(ip) ? `${line} ${formatNetwork(parseAddress(ip)!)}` : [],
      );
      expect.soft(found, filter).toEqual(expected);
    }
  },
);
