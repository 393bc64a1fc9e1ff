// A pure function: nothing here resolves a name or opens a connection.
import { expect, test } from "vitest";
import { parseAddress, parseNetwork } from "@/lib/address";
import { readSettings } from "@/lib/config/settings";
import { closedSpace } from "@/lib/notify/outbound/judge";

const judge = (address: string, ...allowed: string[]) =>
  closedSpace(
    parseAddress(address)!,
    allowed.map((text) => parseNetwork(text)!),
  );

test.each(
  Object.entries({
    loopback: "127.0.0.1 127.255.255.254 ::1 ::ffff:127.0.0.1 ::ffff:7f00:1 64:ff9b::7f00:1 2002:7f00:1::1",
    private:
      "10.0.0.1 172.16.0.1 172.31.255.255 192.168.1.1 fc00::1 fd12::1 fec0::1 ::ffff:10.0.0.1 64:ff9b::10.0.0.1 2002:c0a8:101:: " +
      "2001:0:c633:6407::f5ff:fffe 2001:0:a00:1::39cc:9bf8 2001:db8::5efe:10.0.0.1 2001:db8::200:5efe:10.0.0.1",
    "link-local": "169.254.0.1 fe80::1 fe80::1%eth0 ::ffff:a9fe:1 2002:a9fe:1::",
    shared: "100.64.0.1 100.127.255.255",
    multicast: "224.0.0.1 ff02::1",
    unspecified: "0.0.0.0 0.1.2.3 :: ::ffff:0.0.0.0",
    reserved:
      "192.0.0.8 198.18.0.1 240.0.0.1 255.255.255.255 ::127.0.0.1 ::ffff:0:10.0.0.1 64:ff9b:1::a00:1 100::1",
  }).flatMap(([space, addresses]) => addresses.split(" ").map((address) => [address, space])),
)("%s is %s", (address, space) => expect(judge(address)).toBe(space));

test.each(
  "198.51.100.7 172.15.255.255 172.32.0.0 100.128.0.0 2001:db8::1 ::ffff:198.51.100.7 64:ff9b::198.51.100.7 2002:c633:6407::1 2001:0:c633:6407::39cc:9bf8".split(
    " ",
  ),
)("%s may be called", (address) => expect(judge(address)).toBeNull());

test("what is allowed opens itself and nothing else", () => {
  const judged = ["10.1.2.3", "::ffff:10.1.2.3", "10.2.0.1", "2002:a01:203::", "::1"].map((address) =>
    judge(address, "10.1.0.0/16", "127.0.0.1"),
  );
  expect(judged).toEqual([null, null, "private", "private", "loopback"]);
});

test.each(["10.0.0.1:8080", "[::1]:80", "chat:80", "http://chat", "10.0.0.0/33", "10.0.1", "*"])(
  "DOORWARD_OUTBOUND_ALLOW refuses %s",
  (value) =>
    expect(() => readSettings({ DOORWARD_OUTBOUND_ALLOW: value })).toThrow(
      "DOORWARD_OUTBOUND_ALLOW: must be",
    ),
);
