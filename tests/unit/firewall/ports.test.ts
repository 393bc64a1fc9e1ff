import { expect, test } from "vitest";
import { formatPorts, readPorts } from "@/lib/enforce/firewall/ports";

test.each([
  [["22"], "22"],
  [["443, 80", "8000-8100"], "80, 443, 8000-8100"],
  [["22,22,20-30,25-40,41"], "20-41"],
])("%j is %s", (ports, expected) => {
  expect(formatPorts(readPorts({ ports }).only!)).toBe(expected);
});

test.each(["", "22,", "0", "65536", "30-20", "ssh", "22/tcp", "1.5", "-1", "22 } accept"])(
  "%j is refused",
  (text) => {
    expect(() => readPorts({ ports: [text] })).toThrow(/^ports: .* is not a port/);
    expect(() => readPorts({ exceptPorts: [text] })).toThrow(/^exceptPorts: .* is not a port/);
  },
);

test("exceptions may not leave nothing to block", () => {
  expect(() => readPorts({ ports: ["22-23"], exceptPorts: ["22", "23"] })).toThrow("leaves no port");
  expect(() => readPorts({ exceptPorts: ["1-65535"] })).toThrow("leaves no port");
  expect(readPorts({ ports: ["22-23"], exceptPorts: ["22"] })).toEqual({
    only: [[22, 23]],
    except: [[22, 22]],
  });
});
