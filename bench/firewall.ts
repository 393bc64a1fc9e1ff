// The agent and the bouncer run in network namespaces, and never touch this machine's own tables.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { bouncer, startBouncer } from "@/tests/support/bouncer";
import { says, startGuardedHost } from "@/tests/support/guarded-host";
import { hasNamespaces, Machine } from "@/tests/support/namespaces";
import { stopProcess } from "@/tests/support/processes";
import { installation, nthAddress, writeLines } from "./data";
import { afterwards, alternate, figure, median, printRatio, type Row, verdict } from "./measure";

type Program = ReturnType<Machine["start"]>;

interface Serving {
  net: Awaited<ReturnType<typeof startGuardedHost>>;
  block: (range: string) => Promise<void>;
  startAgent: () => Program;
  startPeer: () => Program;
}

async function withBlocks(size: number, visitors: string[] = []): Promise<Serving> {
  const home = await installation();
  await home.cli("import", writeLines(home.folder, size, nthAddress));
  const [admin, key] = [await home.createKey("admin"), await home.createKey("firewall")];
  const server = await home.start();
  assert.equal((await server.request("/api/v1/blocks", { key })).status, 200);
  afterwards(Machine.removeAll);
  const net = await startGuardedHost(server.url, visitors);
  return {
    net,
    block: async (ip) =>
      assert.equal((await server.request("/api/v1/spam-reports", { key: admin, json: { ip } })).status, 201),
    startAgent: () => net.host.doorward(["firewall"], { DOORWARD_URL: net.url, DOORWARD_KEY: key }),
    startPeer: () => startBouncer(net.host, home.folder, net.url, key, "10s"),
  };
}

async function firstLoad(): Promise<void> {
  const size = 20_000;
  const { net, startAgent, startPeer } = await withBlocks(size);
  const side = (start: () => Program, done: string) => async (): Promise<number> => {
    net.host.nft("flush ruleset");
    const started = performance.now();
    const program = start();
    while (!program.output().includes(done)) {
      assert.equal(program.child.exitCode, null, program.output());
      await sleep(5);
    }
    const seconds = (performance.now() - started) / 1000;
    // Killed, it can neither add more nor take its table away.
    await stopProcess(program.child, "SIGKILL");
    assert.equal(net.host.nft("list ruleset").match(/\b1[2-5]\.\d+\.\d+\.\d+/g)?.length, size);
    return size / seconds;
  };
  const sides = [
    side(startAgent, `holds ${size} blocks`),
    side(startPeer, `${size} decisions added`),
  ] as const;
  const rates = await alternate(...sides, 3, 0);
  printRatio("blocks", rates, "/s", { atLeast: 5 });
  console.log(`  that is ${rates.map((rate) => `${figure(size / rate)} s`).join(" against ")}`);
}

async function oneMore(): Promise<void> {
  // The first range of each length also needs a set and a rule.
  const visitors = Array.from({ length: 7 }, (_, n) => [
    { ip: `198.51.100.${n + 1}`, range: `198.51.100.${n + 1}` },
    { ip: `198.51.100.${128 + n * 16}`, range: `198.51.100.${128 + n * 16}/${28 + (n % 4)}` },
    { ip: `2001:db8:1:${n + 1}::7`, range: `2001:db8:1:${n + 1}::/64` },
  ]).flat();
  const { net, block, startAgent } = await withBlocks(
    100_000,
    visitors.map(({ ip }) => ip),
  );
  await says(startAgent(), "holds 100000 blocks");
  const delays: number[] = [];
  for (const { ip, range } of visitors) {
    await net.getsIn(ip);
    // Out of step with the agent's checks.
    await sleep(Math.random() * 300);
    const started = performance.now();
    await block(range);
    let tried = performance.now();
    for (; await net.opens(ip, 22, 900); tried = performance.now()) {
      assert.ok(tried - started < 30_000, `${ip} still gets in`);
      await sleep(5);
    }
    delays.push(tried - started);
  }
  const longest = Math.max(...delays);
  console.log(
    `  median ${figure(median(delays))} ms, longest ${figure(longest)} ms ${verdict(longest, { atMost: 1000 }, " ms")}`,
  );
}

const lacksNamespaces = (): string | undefined => (hasNamespaces() ? undefined : "nftables, with root,");

export const firewallRows: Row[] = [
  {
    name: "firewall-start",
    does: "from the start of doorward firewall until 20,000 addresses are in the kernel; Debian's crowdsec-firewall-bouncer, from the same server",
    get lacks() {
      return bouncer ? lacksNamespaces() : "crowdsec-firewall-bouncer";
    },
    run: firstLoad,
  },
  {
    name: "firewall-change",
    does: "with 100,000 blocks in the kernel, 21 addresses and ranges are blocked, each from the request until the first connection that does not open",
    get lacks() {
      return lacksNamespaces();
    },
    run: oneMore,
  },
];
