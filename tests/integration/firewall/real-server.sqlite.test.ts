import { execFileSync } from "node:child_process";
import { mkdirSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, beforeEach, describe, expect, onTestFinished, test } from "vitest";
import { bouncer, startBouncer } from "../../support/bouncer";
import { says, startGuardedHost } from "../../support/guarded-host";
import { signInOverHttp } from "../../support/http";
import { createInstallation, PASSWORD } from "../../support/installation";
import { hasNamespaces, Machine } from "../../support/namespaces";
import { eventually, findProgram, stopProcess } from "../../support/processes";

const [ANN, BO, CY] = ["198.51.100.7", "198.51.100.8", "198.51.100.200"];
const [DI, ED, FAY] = ["2001:db8:1:1::7", "2001:db8:1:1::8", "2001:db8:1:2::7"];
const [sshd, sshpass] = ["sshd", "sshpass"].map((name) => findProgram(name));

describe.skipIf(!hasNamespaces())("a real server's blocks, with real packets", () => {
  let home, server, net, admin;

  beforeAll(async () => {
    home = await createInstallation();
    admin = await home.createKey("admin");
    [server] = await Promise.all([
      home.start(),
      home.createUser("admin@example.com", "admin"),
      ...["shop", "edge"].map((site) => home.cli("site", "create", site)),
    ]);
    net = await startGuardedHost(server.url, [ANN, BO, CY, DI, ED, FAY], [443]);
    await Promise.all([net.getsIn(ANN, 443), net.getsIn(DI, 443)]);
  });
  beforeEach(() => void net.host.nft("flush ruleset"));
  afterAll(async () => {
    Machine.removeAll();
    await home.remove();
  });

  const path = (name: string) => join(home.folder, name);
  const api = async (route: string, options = {}) => {
    const answer = await server.request(`/api/v1/${route}`, { key: admin, ...options });
    expect(answer.status, answer.text).toBeLessThan(300);
    return answer.json;
  };
  function untilTheEnd<T extends ReturnType<Machine["start"]>>(program: T) {
    onTestFinished(async () => void (await stopProcess(program.child, "SIGKILL")));
    return program;
  }
  const doorward = (key: string, ...args: string[]) =>
    untilTheEnd(net.host.doorward(args, { DOORWARD_URL: net.url, DOORWARD_KEY: key }));
  async function agentsPage(site: string) {
    const { cookie } = await signInOverHttp(server.url, "admin@example.com", PASSWORD);
    return (await server.request(`/followers?site=${site}`, { headers: { cookie } })).text;
  }

  test.skipIf(!sshd || !sshpass)(
    "whoever guesses at sshd is shut out, until the report is cleared",
    async () => {
      const [key] = await Promise.all([
        home.createKey("firewall"),
        home.cli("watch", "set", "ssh", "--preset", "ssh-guessing", "--limit", "1"),
      ]);
      mkdirSync("/run/sshd", { recursive: true });
      execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", path("host-key")]);
      const follower = doorward(admin, "follow", path("sshd.log"), "--state", path("place"));
      await Promise.all([says(follower, "Following"), says(doorward(key, "firewall"), "holds 0 blocks")]);
      const flags = [
        "-D",
        "-f",
        "/dev/null",
        "-E",
        path("sshd.log"),
        "-h",
        path("host-key"),
        "-oPidFile=none",
      ];
      untilTheEnd(net.host.start(sshd!, flags));
      await net.getsIn(ANN);

      const options = [
        "StrictHostKeyChecking=no",
        "UserKnownHostsFile=/dev/null",
        "NumberOfPasswordPrompts=1",
      ];
      const ssh = [
        "ssh",
        "-F",
        "/dev/null",
        "-oPubkeyAuthentication=no",
        ...options.map((one) => `-o${one}`),
      ];
      const guess = async (user: string) =>
        (await net.internet.start(sshpass!, ["-p", "wrong", ...ssh, "-b", ANN, `${user}@192.0.2.1`]).ended)
          .stderr;
      expect(await guess("made-up-1")).toContain("denied");
      // The ban may cut this one off before it is answered.
      void guess("made-up-2");

      const report = await eventually(async () =>
        api(`spam-reports/${(await api("spam-reports")).data[0].id}`),
      );
      expect(report).toMatchObject({
        ip: ANN,
        watch: "ssh",
        evidence: [{ user: "made-up-1" }, { user: "made-up-2" }],
      });
      await net.isShutOut(ANN);
      await net.getsIn(BO);
      expect(net.host.nft("list set inet doorward ipv4_32")).toMatch(/198\.51\.100\.7 timeout (1h|59m)/);

      await home.cli("unblock", ANN);
      await net.getsIn(ANN);
      expect(await guess("made-up-3")).toContain("denied");
    },
  );

  test("an allow rule is a hole in a blocked range, which closes when the rule ends", async () => {
    const key = await home.createKey("firewall");
    for (const ip of ["198.51.100.0/24", "2001:db8:1::/48"])
      await api("spam-reports", { json: { site: "shop", ip } });
    await home.cli("allow", DI, "--site", "shop");
    const [dry, wrongKey, wrongSite] = await Promise.all([
      doorward(key, "firewall", "--site", "shop", "--dry-run").ended,
      doorward("wrong", "firewall").ended,
      doorward(key, "firewall", "--site", "nowhere", "--dry-run").ended,
    ]);
    expect(dry).toMatchObject({ code: 0, stdout: expect.stringContaining("198.51.100.0/24") });
    expect(wrongKey).toMatchObject({ code: 1, stderr: expect.stringContaining("DOORWARD_KEY must be") });
    expect(wrongSite).toMatchObject({ code: 1, stderr: expect.stringContaining("nowhere") });
    expect(net.host.nft("list ruleset")).toBe("");
    expect(await agentsPage("shop")).not.toContain("Firewall agent");

    const agent = doorward(key, "firewall", "--site", "shop");
    await net.whoGetsIn([DI], 443);
    await home.cli("allow", BO, "--site", "shop");
    await net.whoGetsIn([BO, DI], 443);
    await home.cli("allow", BO, "--site", "shop", "--for", "1s");
    await net.whoGetsIn([DI], 443);
    expect(await agentsPage("shop")).toContain("Firewall agent");
    expect(agent.output()).not.toContain("warning");
  });

  test.skipIf(!bouncer)("Debian's firewall bouncer blocks and lifts addresses of both families", async () => {
    const [key] = await Promise.all([
      home.createKey("firewall", "edge"),
      home.cli(..."watch set web --site edge --on access-log --limit 0 --window 10m --ban 1h".split(" ")),
    ]);
    const block = (ip: string) => api("spam-reports", { json: { site: "edge", ip } });
    const { id } = await block(ANN);
    const program = untilTheEnd(startBouncer(net.host, home.folder, net.url, key));
    await net.whoGetsIn([BO, CY, DI, ED, FAY], 443);

    await block(BO);
    // The watch reports a /64, of which this bouncer can hold only the address that went over the limit.
    await api("events", { json: { site: "edge", events: [{ kind: "access-log", ip: DI, path: "/" }] } });
    await net.whoGetsIn([CY, ED, FAY], 443);
    await api(`spam-reports/${id}`, { method: "DELETE" });
    await home.cli("unblock", "2001:db8:1:1::/64", "--site", "edge");
    await net.whoGetsIn([ANN, CY, DI, ED, FAY], 443);
    await home.cli("allow", BO, "--site", "edge");
    await net.whoGetsIn([ANN, BO, CY, DI, ED, FAY], 443);
    expect(await agentsPage("edge")).toContain("crowdsec-firewall-bouncer");
    expect(program.output()).not.toContain("level=error");
  });
});
