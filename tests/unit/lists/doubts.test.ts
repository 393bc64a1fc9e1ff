import { describe, expect, test } from "vitest";
import { meaning, read } from "./reading";

describe("a log is refused", () => {
  test.each([
    '192.0.2.1 - - [07/Jan/2020:08:00:00 +0000] "GET / HTTP/1.1" 200 5 "-" "Made (up, too)"',
    'example.com:443 192.0.2.1 - - [07/Jan/2020:08:00:00 +0000] "GET / HTTP/2.0" 200 5',
    "192.0.2.1 2020-01-07T08:00:00Z GET /about 200",
    "192.0.2.1,GET,/about,200",
    "Jan  7 08:00:00 web sshd[7]: Accepted publickey for ann from 192.0.2.1 port 22",
    "2020-01-07T08:00:00.1+00:00 web postfix/smtpd[7]: connect from unknown[192.0.2.1]",
    "2020-01-07 08:00:00,123 fail2ban.actions [7]: NOTICE [sshd] Unban 192.0.2.1",
    "2020/01/07 08:00:00 [error] 7#7: *1 open() failed, client: 192.0.2.1, server: example.com",
    "[Tue Jan 07 08:00:00.1 2020] [core:error] [client 192.0.2.1:5] not found",
    "#Fields: date time s-ip cs-method cs-uri-stem c-ip\n2020-01-07 08:00:00 192.0.2.9 GET / 192.0.2.1",
    "time=2020-01-07T08:00:00Z level=info ip=192.0.2.1",
    "time,ip,method,path,status\n2020-01-07T08:00:00Z,192.0.2.1,GET,/,200",
    "timestamp,ip,user,event\n2020-01-07T08:00:00Z,192.0.2.1,ann,login",
    '{"remote_addr":"192.0.2.1","request":"GET / HTTP/1.1","status":200}',
    '{"level":"info","ts":1,"logger":"http.log.access","request":{"remote_ip":"192.0.2.1"}}',
    '{"ClientHost":"192.0.2.1","RequestMethod":"GET","DownstreamStatus":200}',
    '{"level":30,"time":1,"ip":"192.0.2.1","msg":"signed in"}',
  ])("%s", async (text) => {
    await expect(read(text)).rejects.toThrow(/It is a log.*replay/);
  });

  test.each([
    '192.0.2.1 # [07/Jan/2020:08:00:00 +0000] "GET /.env HTTP/1.1" 404',
    "ip,reason\n192.0.2.1,GET /.env HTTP/1.1 404",
    "192.0.2.1 POST /xmlrpc.php flood",
    "2020-01-07 08:00:00,192.0.2.1,ssh brute force",
  ])("but not a list that cites one: %s", async (text) => {
    expect((await read(text)).entries).toMatchObject([{ ip: "192.0.2.1" }]);
  });
});

describe("a file that could be read two ways is refused until the user says which", () => {
  test.each([
    [
      "192.0.2.0,24\n192.0.2.128,25",
      /count or a prefix/,
      { columns: "address,prefix" },
      ["192.0.2.0/24", "192.0.2.128/25"],
    ],
    ["192.0.2.0;24", /count or a prefix/, { columns: "2=ignore" }, ["192.0.2.0"]],
    ["192.0.2.0 24", /count or a prefix/, { columns: "2=prefix" }, ["192.0.2.0/24"]],
    ["Netz,Länge\n192.0.2.0,24", /count or a prefix/, { columns: "Länge=prefix" }, ["192.0.2.0/24"]],
    ["192.0.2.1,1\n192.0.2.2,0", /whether to block/, { columns: "address,active" }, ["192.0.2.1"]],
    ["192.0.2.1,2099-01-01", /when each ban ends/, { columns: "ip,expires" }, ["192.0.2.1"]],
    ["peer,host\n192.0.2.1,192.0.2.9", /"peer" and "host"/, { columns: "peer=address" }, ["192.0.2.1"]],
    [
      '{"peer":"192.0.2.1","host":"192.0.2.9"}',
      /"peer" and "host"/,
      { columns: "peer=address" },
      ["192.0.2.1"],
    ],
    ["192.0.2.0,192.0.2.3", /Several columns/, { columns: "address,last" }, ["192.0.2.0/30"]],
    ["allowed_ip,owner\n192.0.2.1,Ann", /who may come in/, { columns: "1=address" }, ["192.0.2.1"]],
    ["start,size\n192.0.2.0,256", /starts a range/, { columns: "address,ignore" }, ["192.0.2.0"]],
    [
      '{"hooks":["192.0.2.1"],"web":["192.0.2.2"]}',
      /under "hooks"/,
      { columns: "web=address" },
      ["192.0.2.2"],
    ],
    ['{"ips":["192.0.2.1"],"action":"allow"}', /sets terms/, { columns: "action=ignore" }, ["192.0.2.1"]],
    ['{"ttl":60,"ips":["192.0.2.1"]}', /sets terms/, { columns: "ttl=ignore" }, ["192.0.2.1"]],
    ["192.0.2.1 GET /.env 404", /It is a log/, { format: "plain" }, ["192.0.2.1"]],
  ])("%j", async (text, cause, options, ips) => {
    await expect(read(text)).rejects.toThrow(cause);
    expect((await meaning(text, options)).entries.map(({ ip }) => ip)).toEqual(ips);
  });

  test.each([
    [{ columns: "address,colour" }, /"colour" is not one of/],
    [{ columns: "peer=address" }, /no column "peer"/],
    [{ columns: "address,address" }, /Only one/],
    [{ columns: "address", format: "ipset" }, /no columns/],
    [{ format: "iptables" }, /No address was found/],
  ])("%j does not fit, and says so", async (options, cause) => {
    await expect(read("ip,reason\n192.0.2.1,spam", options)).rejects.toThrow(cause);
  });
});

test.each([
  ["table inet filter {\n set friends {\n  elements = { 192.0.2.1,\n  192.0.2.2 }", /nftables/],
  ["| ID | value | reason | decisions |\n| 1 | Ip:192.0.2.1 | made/up | ban:1 |", /alerts/],
  ["id,scope,value,reason,decisions\n1,Ip,192.0.2.1,made/up,", /alerts/],
])("%j holds addresses that need not be bans", async (text, cause) => {
  await expect(read(text)).rejects.toThrow(cause);
});

describe("a range does not block an address that its file lets in", () => {
  test.each([
    "192.0.2.0/24,deny\n192.0.2.9,allow",
    "192.0.2.0/24\n!192.0.2.9",
    "192.0.2.0/24\n192.0.2.9 whitelisted",
    '{"ip":"192.0.2.0/24"}\n{"ip":"192.0.2.9","allowed":true}',
  ])("%j", async (text) => {
    const { entries, skipped } = await read(text);
    expect([entries, skipped[0].reason]).toEqual([
      [],
      expect.stringContaining("192.0.2.9, which line 2 lets in"),
    ]);
  });

  test("however far below, while an exception to nothing is only skipped", async () => {
    const above = `192.0.2.0/24\n${"203.0.113.1\n".repeat(20_000)}`;
    await expect(read(`${above}!192.0.2.9`)).rejects.toThrow(/Line 20002 makes an exception/);
    expect((await read(`${above}!198.51.100.9`)).entries).toHaveLength(20_001);
  });
});

test.each([
  ["192.0.2.1,deny\n192.0.2.2,erlauben", { ip: "192.0.2.1" }],
  ["192.0.2.1\n192.0.2.2 ａｌｌｏｗ", { ip: "192.0.2.1" }],
  ["198.51.100.0\t198.51.100.255\tN/A\n192.0.2.0\t192.0.2.255\t24", { ip: "192.0.2.0/24" }],
  ["ip ttl\n192.0.2.1 60", { ip: "192.0.2.1", durationMs: 60_000 }],
  ["192.0.2.1,NO\n192.0.2.300,SE", { ip: "192.0.2.1", reason: "NO" }],
  ['{"ip":"192.0.2.1","ranges":["198.51.100.0/24"]}', { ip: "192.0.2.1" }],
  ['192.0.2.1\n192.0.2.2 - - [07/Jan/2020:08:00:00 +0000] "-" 400 0\n192.0.2.300', { ip: "192.0.2.1" }],
])("%j gives one entry", async (text, entry) => {
  expect((await meaning(text)).entries).toEqual([entry]);
});
