import fc from "fast-check";
import { expect, test } from "vitest";
import { formatNetwork } from "@/lib/address";
import { readLogLine } from "@/lib/logs/replay/log-line";
import { address, net, seeded } from "../address/arbitraries";
import { logLine } from "./logging";

const STAMP = "[07/Jan/2030:10:00:00 +0000]";

test.each([
  ["the common format", `192.0.2.1 - - ${STAMP} "GET / HTTP/1.1" 200 5`],
  ["a missing closing quote", `192.0.2.1 - - ${STAMP} "GET / HTTP/1.1" 200 5 "-" "Mozilla`],
  ["a virtual host first", `198.51.100.1:443 192.0.2.1 - - ${STAMP} "GET /" 200 5`],
  ["a client's port", `192.0.2.1:50001 - - ${STAMP} "GET /" 200 5`],
  [
    "a user name that looks like a time",
    `192.0.2.1 - [01/Jan/2000:00:00:00 +0000] \\" ${STAMP} "GET /" 401 5`,
  ],
  ["a time in the user agent", `192.0.2.1 - - ${STAMP} "GET /" 200 5 "[01/Jan/2000:00:00:00 +0000] "`],
])("reads a line with %s", (_name, line) => {
  expect(readLogLine(line)).toEqual({ address: net("192.0.2.1"), time: Date.UTC(2030, 0, 7, 10) });
});

test.each([
  [`host.example.com - - ${STAMP} "GET /"`, "address"],
  ['192.0.2.1 - - [30/Feb/2030:10:00:00 +0000] "GET /"', "does not exist"],
  ['192.0.2.1 - - [07/Foo/2030:10:00:00 +0000] "GET /"', "does not exist"],
  ['192.0.2.1 - - [07/Jan/2030:24:00:00 +0000] "GET /"', "does not exist"],
  ['192.0.2.1 - - [07/Jan/2030:10:00:00] "GET /"', "no time"],
])("says what is wrong with %s", (line, cause) => {
  expect(readLogLine(line)).toContain(cause);
});

test("reads back any address and time, in any zone and whatever follows the request's opening quote", () => {
  const second = fc.integer({ min: 1e8, max: 4e9 });
  fc.assert(
    fc.property(
      address,
      second,
      fc.integer({ min: -48, max: 56 }),
      fc.string(),
      (client, at, quarters, request) => {
        const line = logLine(formatNetwork(client), at * 1000, quarters * 15, request);
        expect(readLogLine(line)).toEqual({ address: client, time: at * 1000 });
      },
    ),
    seeded,
  );
});
