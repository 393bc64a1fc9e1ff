import { once } from "node:events";
import type { Socket } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { afterAll, afterEach, beforeAll, beforeEach, describe, expect, test } from "vitest";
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
  const whoGetsIn = (expected: string[], port?: number) =>
    eventually(async () => {
      const all = [ANN, BO, CY, DI, ED, FAY];
      const opened = await Promise.all(all.map((visitor) => net.opens(visitor, port)));
      expect(all.filter((_, index) => opened[index])).toEqual(expected);
    });

  test("addresses and ranges of both families are blocked and lifted one by one, though they overlap", async () => {
    await start([ban(ANN), ban("198.51.100.0/25", HOUR), ban(DI, 400_000 * 24 * HOUR)]);
    await whoGetsIn([CY, ED, FAY]);
    feed.send({ add: [ban("2001:db8:1:1::/64", 5000 * 24 * HOUR)], remove: ["198.51.100.0/25", CY] });
    await whoGetsIn([BO, CY, FAY]);
    feed.send({ add: [ban("198.51.100.8/31")], remove: [ANN, DI] });
    await whoGetsIn([ANN, CY, FAY]);
    feed.send({ reset: true, add: [ban(CY)], more: true }, { more: true }, { add: [ban(FAY)] });
    await whoGetsIn([ANN, BO, DI, ED]);
    expect(agent.output()).toContain("Blocked 198.51.100.8/31. Lifted 198.51.100.7, 2001:db8:1:1::7.");
    expect(agent.output()).not.toContain("warning");
  });

  test("bans outlast the agent, and end in the kernel at the time last given", async () => {
    await start([ban(ANN, HOUR), ban(BO), ban(CY, 3000), ban(DI, -1000)]);
    feed.send({ add: [ban(ANN, 3000), ban(BO, 3000), ban(CY)] });
    await says(agent, "Blocked");
    expect(await stopProcess(agent.child)).toBe(0);
    await whoGetsIn([ANN, BO, DI, ED, FAY]);
  });

  test("flushed rules come back while the server is down, and another's table is left alone", async () => {
    net.host.nft("table inet other { chain input { type filter hook input priority 0; tcp dport 9 drop; }; }");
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
      await whoGetsIn([BO, CY, ED, FAY]);
    }
    expect(net.host.nft("list table inet other")).toBe(other);

    net.host.nft("flush ruleset");
    await feed.restart();
    feed.send({ add: [ban(BO)] });
    await whoGetsIn([CY, ED, FAY]);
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
    for (const socket of accepted) socket.on("data", (chunk) => (heard += chunk));
    ann.write("ann");
    bo.write("bo");
    await eventually(() => expect(heard).toContain("bo"));
    await sleep(50);
    expect(heard).toBe("bo");
  });

  test("with everyone blocked, loopback, the server and the host's own connections still work", async () => {
    await net.internet.listen(80, (socket) => socket.end());
    await start([ban("0.0.0.0/0"), ban("::/0"), ban(SERVER_ADDRESS)]);
    await whoGetsIn([]);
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
    net.host.link(container, ["172.17.0.1/16"], ["172.17.0.2/16"]);
    container.ip("route add default via 172.17.0.1");
    await container.listen(80, (socket) => socket.end());
    net.host.set("ipv4/ip_forward", "1");
    net.host.nft(
      "table ip nat { chain published { type nat hook prerouting priority dstnat; tcp dport { 8080, 8081 } dnat to 172.17.0.2:80; }; }",
    );
    await net.getsIn(ANN, 8080);
    await start([ban(ANN)], ["--ports", "22,8000-8080"]);
    await Promise.all([net.isShutOut(ANN, 8080), net.isShutOut(ANN, 22)]);
    await Promise.all([net.getsIn(BO, 8080), net.getsIn(ANN, 8081), net.getsIn(ANN, 443)]);
  });

  test("--except-ports keeps a port open, and CAP_NET_ADMIN is all that the agent needs", async () => {
    const only = "-all,+net_admin,+dac_read_search";
    const asInTheUnit = ["setpriv", "--reuid=65534", `--inh-caps=${only}`, `--ambient-caps=${only}`];
    await start([ban(ANN), ban(DI)], ["--except-ports", "443"], asInTheUnit);
    await whoGetsIn([BO, CY, ED, FAY]);
    await whoGetsIn([ANN, BO, CY, DI, ED, FAY], 443);
  });

  test("--remove deletes the table, but not from under a running agent", async () => {
    await start([ban(ANN)]);
    expect(await firewall(["--remove"]).ended).toMatchObject({ code: 1, stderr: expect.stringContaining("is running") });
    await stopProcess(agent.child, "SIGKILL");
    await net.isShutOut(ANN);
    const removal = await firewall(["--remove"], { DOORWARD_URL: "", DOORWARD_KEY: "" }).ended;
    expect(removal).toMatchObject({ code: 0, stdout: "Removed the table inet doorward.\n" });
    expect(net.host.nft("list ruleset")).toBe("");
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
    await whoGetsIn([CY, DI, ED, FAY]);
  });
});
