import { once } from "node:events";
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
import { formatNetwork, parseAddress, widen } from "@/lib/address";
import { says, SERVER_ADDRESS, startGuardedHost } from "../../support/guarded-host";
import { hasNamespaces, Machine } from "../../support/namespaces";
import { eventually, stopProcess } from "../../support/processes";
import { ban, startScriptedFeed } from "../../support/scripted-feed";

const [ANN, BO, CY] = ["198.51.100.7", "198.51.100.8", "198.51.100.200"];
const [DI, ED, FAY] = ["2001:db8:1:1::7", "2001:db8:1:1::8", "2001:db8:1:2::7"];
const HOUR = 3_600_000;

describe.skipIf(!hasNamespaces())("doorward firewall, with real packets", () => {
  let feed, net, agent;

  beforeAll(async () => {
    feed = await startScriptedFeed();
    net = await startGuardedHost(feed.url, [ANN, BO, CY, DI, ED, FAY]);
    await Promise.all([net.getsIn(ANN), net.getsIn(DI)]);
  });
  beforeEach(() => void net.host.nft("flush ruleset"));
  afterEach(async () => {
    if (agent) await stopProcess(agent.child, "SIGKILL");
    await feed.stop();
    await feed.restart();
  });
  afterAll(async () => {
    Machine.removeAll();
    await feed.stop();
  });

  const firewall = (args: string[] = [], env = {}, through?: string[]) =>
    net.host.doorward(["firewall", ...args], { DOORWARD_URL: net.url, DOORWARD_KEY: "k", ...env }, through);
  async function start(add: object[], args?: string[], through?: string[]) {
    feed.send({ reset: true, add });
    agent = firewall(args, {}, through);
    await says(agent, " holds ");
  }

  test("addresses and ranges of both families are blocked and lifted one by one, though they overlap", async () => {
    await start([ban(ANN), ban("198.51.100.0/25", HOUR), ban(DI, 400_000 * 24 * HOUR)]);
    await net.whoGetsIn([CY, ED, FAY]);
    feed.send({ add: [ban("2001:db8:1:1::/64", 5000 * 24 * HOUR)], remove: ["198.51.100.0/25", CY] });
    await net.whoGetsIn([BO, CY, FAY]);
    feed.send({ add: [ban("198.51.100.8/31")], remove: [ANN, DI] });
    await net.whoGetsIn([ANN, CY, FAY]);
    feed.send({ reset: true, add: [ban(CY)], more: true }, { more: true }, { add: [ban(FAY)] });
    await net.whoGetsIn([ANN, BO, DI, ED]);
    expect(agent.output()).toContain("Blocked 198.51.100.8/31. Lifted 198.51.100.7, 2001:db8:1:1::7.");
    expect(agent.output()).not.toContain("warning");
  });

  test("bans outlast the agent, and end in the kernel at the time last given", async () => {
    await start([ban(ANN, HOUR), ban(BO), ban(CY, 3000), ban(DI, -1000)]);
    feed.send({ add: [ban(ANN, 3000), ban(BO, 3000), ban(CY)] });
    await says(agent, "Blocked");
    expect(await stopProcess(agent.child)).toBe(0);
    await net.whoGetsIn([ANN, BO, DI, ED, FAY]);
  });

  test("flushed rules come back while the server is down, and another's table is left alone", async () => {
    net.host.nft(
      "table inet other { chain input { type filter hook input priority 0; tcp dport 9 drop; }; }",
    );
    const other = net.host.nft("list table inet other");
    await start([ban(ANN, HOUR), ban(DI)]);
    await feed.stop();
    await says(agent, "Cannot reach Doorward");
    const saved = net.host.nft("list ruleset");
    for (const [round, harm] of [
      "flush table inet doorward",
      "flush set inet doorward ipv6_128",
      `delete element inet doorward ipv4_32 { ${ANN} }`,
      `flush ruleset\n${saved}\nadd element inet doorward ipv4_32 { ${BO} }`,
    ].entries()) {
      net.host.nft(harm);
      await eventually(() => expect(agent.output().match(/put back/g)).toHaveLength(round + 1));
      await net.whoGetsIn([BO, CY, ED, FAY]);
    }
    expect(net.host.nft("list table inet other")).toBe(other);

    net.host.nft("flush ruleset");
    await feed.restart();
    feed.send({ add: [ban(BO)] });
    await net.whoGetsIn([CY, ED, FAY]);
    expect(agent.output()).toContain("answers again");
  });

  test("an open connection is cut, even one from before the agent on which the host speaks first", async () => {
    const accepted: Socket[] = [];
    await net.host.listen(8000, (socket) => accepted.push(socket));
    const [ann, bo] = [await net.visit(ANN, 8000), await net.visit(BO, 8000)];
    await start([]);
    for (const socket of accepted) socket.write("hello");
    await Promise.all([once(ann, "data"), once(bo, "data")]);
    feed.send({ add: [ban(ANN)] });
    await says(agent, "Blocked");

    let heard = "";
    for (const socket of accepted) socket.on("data", (chunk) => (heard += String(chunk)));
    ann.write("ann");
    bo.write("bo");
    await eventually(() => expect(heard).toContain("bo"));
    await sleep(50);
    expect(heard).toBe("bo");
  });

  test("UDP is dropped too", async () => {
    const run = (machine: Machine, code: string) =>
      machine.start(process.execPath, [
        "-e",
        `const udp = () => require("dgram").createSocket("udp4"); ${code}`,
      ]);
    const receiver = run(
      net.host,
      `udp().on("message", (_, from) => console.log(from.address)).bind(5300, () => console.log("bound"))`,
    );
    await Promise.all([says(receiver, "bound"), start([ban(ANN)], ["--ports", "5300"])]);
    await run(
      net.internet,
      `const send = (from, then) => udp().bind(0, from).send("hello", 5300, "192.0.2.1", then);
      send("${ANN}", () => send("${BO}", () => process.exit()))`,
    ).ended;
    await says(receiver, BO);
    expect(receiver.output()).not.toContain(ANN);
  });

  test("the kernel takes a range of every length, at the start and as a change", async () => {
    const ranges = (address: string, full: number) =>
      Array.from({ length: full + 1 }, (_, prefix) => formatNetwork(widen(parseAddress(address)!, prefix)));
    const [four, six] = [ranges(ANN, 32), ranges(DI, 128)];
    await start(four.map((range) => ban(range, HOUR)));
    feed.send({ add: six.map((range) => ban(range, HOUR)) });
    await net.whoGetsIn([]);
    feed.send({ remove: [...four.slice(0, 25), ...six.slice(0, 125)] });
    await net.whoGetsIn([CY, ED, FAY]);
    expect(agent.output()).not.toContain("warning");
  });

  test("an agent that starts while the server is down keeps the rules of the last one", async () => {
    await start([ban(ANN)]);
    await stopProcess(agent.child, "SIGKILL");
    await feed.stop();
    agent = firewall();
    await says(agent, "Cannot reach Doorward");
    await net.whoGetsIn([BO, CY, DI, ED, FAY]);
    await feed.restart();
    feed.send({ reset: true, add: [ban(BO)] });
    await net.whoGetsIn([ANN, CY, DI, ED, FAY]);
  });

  test("with everyone blocked, loopback, the server and the host's own connections still work", async () => {
    await net.internet.listen(80, (socket) => socket.end());
    await start([ban("0.0.0.0/0"), ban("::/0"), ban(SERVER_ADDRESS)]);
    await net.whoGetsIn([]);
    net.host.ip("neighbour flush all");
    for (const to of ["127.0.0.1", "::1", "192.0.2.1"])
      expect(await net.host.connect({ host: to, port: 22 }), to).toBeDefined();
    for (const to of [ANN, DI]) expect(await net.host.connect({ host: to, port: 80 }), to).toBeDefined();
    expect(await net.server.connect({ host: "203.0.113.1", port: 22 })).toBeDefined();
    expect(agent.output()).toContain("0.0.0.0/0 covers loopback");
    expect(agent.output()).toContain(`${SERVER_ADDRESS} covers the Doorward server`);
  });

  test("a container's published port is covered, under its published number", async () => {
    const container = new Machine();
    net.host.link(container, ["172.17.0.1/16", "fd00::1/64"], ["172.17.0.2/16", "fd00::2/64"]);
    container.ip("route add default via 172.17.0.1", "route add default via fd00::1");
    await container.listen(80, (socket) => socket.pipe(socket));
    net.host.set("ipv4/ip_forward", "1");
    net.host.set("ipv6/conf/all/forwarding", "1");
    net.host.nft(`table inet nat {
      chain published {
        type nat hook prerouting priority dstnat
        tcp dport { 8080, 8081 } dnat ip to 172.17.0.2:80
        tcp dport { 8080, 8081 } dnat ip6 to [fd00::2]:80
      }
      chain leaving { type nat hook postrouting priority srcnat; ip saddr 172.17.0.0/16 masquerade; }
    }`);
    await Promise.all([net.getsIn(ANN, 8080), net.getsIn(DI, 8080)]);
    const [ann, bo] = [await net.visit(ANN, 8080), await net.visit(BO, 8080)];
    await start([ban(ANN), ban("2001:db8:1:1::/64")], ["--ports", "22,8000-8080"]);
    await Promise.all([22, 8080].map((port) => net.whoGetsIn([BO, CY, FAY], port)));
    await Promise.all([443, 8081].map((port) => net.whoGetsIn([ANN, BO, CY, DI, ED, FAY], port)));

    ann.write("ann");
    bo.write("bo");
    await once(bo, "data");
    await sleep(50);
    expect(ann.bytesRead).toBe(0);
    await net.internet.listen(81, (socket) => socket.end());
    expect(await container.connect({ host: ANN, port: 81 })).toBeDefined();
  });

  test("--except-ports keeps a port open, and CAP_NET_ADMIN is all that the agent needs", async () => {
    const only = "-all,+net_admin,+dac_read_search";
    const asInTheUnit = ["setpriv", "--reuid=65534", `--inh-caps=${only}`, `--ambient-caps=${only}`];
    await start([ban(ANN), ban(DI)], ["--except-ports", "443"], asInTheUnit);
    await net.whoGetsIn([BO, CY, ED, FAY]);
    await net.whoGetsIn([ANN, BO, CY, DI, ED, FAY], 443);
  });

  test("--remove deletes the table, but not from under a running agent", async () => {
    net.host.nft("table inet other");
    const before = net.host.nft("list ruleset");
    await start([ban(ANN)]);
    expect(await firewall(["--remove"]).ended).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("is running"),
    });
    await stopProcess(agent.child, "SIGKILL");
    await net.isShutOut(ANN);
    const removal = await firewall(["--remove"], { DOORWARD_URL: "", DOORWARD_KEY: "" }).ended;
    expect(removal).toMatchObject({ code: 0, stdout: "Removed the table inet doorward.\n" });
    expect(net.host.nft("list ruleset")).toBe(before);
    await net.getsIn(ANN);
  });

  test("without root or nft it says so, and --dry-run prints a script that nft takes", async () => {
    const powerless = ["setpriv", "--bounding-set=-net_admin", "--inh-caps=-net_admin"];
    feed.send({ reset: true, add: [ban("198.51.100.0/25", HOUR)] });
    const [noRoot, noNft, dry] = await Promise.all([
      firewall([], {}, powerless).ended,
      firewall([], { PATH: "/nonexistent" }).ended,
      firewall(["--dry-run"], { PATH: "/nonexistent" }).ended,
    ]);
    expect([noRoot.code, noNft.code, dry.code]).toEqual([1, 1, 0]);
    expect(noRoot.stderr).toContain("needs root");
    expect(noNft.stderr).toContain("Install nftables");
    expect(dry.stdout).toContain("198.51.100.0/25");
    expect(net.host.nft("list ruleset")).toBe("");
    net.host.nft(dry.stdout);
    await net.whoGetsIn([CY, DI, ED, FAY]);
  });
});
