import { execFile, execFileSync, spawn } from "node:child_process";
import { appendFileSync, mkdirSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { createInstallation } from "../../support/installation";
import { startLoopbackServer } from "../../support/loopback-server";
import { eventually, findProgram, freePort, stopProcess } from "../../support/processes";
import { logLine } from "../../unit/logs/logging";

const BIN = resolve(import.meta.dirname, "../../../bin/doorward.mjs");
const [nginx, sshd, sshpass] = ["nginx", "sshd", "sshpass"].map((name) => findProgram(name));
const journalRemote = findProgram("systemd-journal-remote", ["/lib/systemd"]);
let installation, server, env, admin;

beforeAll(async () => {
  installation = await createInstallation({ env: { DOORWARD_COUNT_PRIVATE: "true" } });
  await installation.cli(
    "watch",
    "set",
    "web",
    "--on",
    "access-log",
    "--status",
    "404",
    "--limit",
    "2",
    "--window",
    "10m",
    "--observe",
  );
  await installation.cli(
    "watch",
    "set",
    "ssh",
    "--on",
    "ssh",
    "--limit",
    "1",
    "--window",
    "10m",
    "--observe",
  );
  admin = await installation.createKey("admin");
  server = await installation.start();
  env = { DOORWARD_URL: server.url, DOORWARD_KEY: admin };
});
afterAll(() => installation.remove());

const path = (name) => join(installation.folder, name);
const missing = (ip) => `${logLine(ip, Date.now(), 0, 'GET /gone?SECRET HTTP/1.1" 404 5')}\n`;
const api = (route) =>
  fetch(`${server.url}/api/v1/${route}`, { headers: { authorization: `Bearer ${admin}` } }).then((answer) =>
    answer.json(),
  );
const evidenceOf = (watch, ip) =>
  eventually(async () => {
    const report = (await api("spam-reports")).data.find((one) => one.watch === watch && one.ip === ip);
    return (await api(`spam-reports/${report.id}`)).evidence;
  });

function run(command, args, more = {}) {
  const child = spawn(command, args, {
    env: { ...process.env, ...env, XDG_STATE_HOME: path("state"), ...more },
  });
  let output = "";
  child.stderr.on("data", (chunk) => (output += chunk));
  onTestFinished(async () => void (await stopProcess(child)));
  return { child, says: (words) => eventually(() => expect(output).toContain(words)) };
}

async function follow(args, more = {}) {
  const follower = run(process.execPath, [BIN, "follow", ...args], more);
  await follower.says("Following");
  return follower;
}

test("a batch whose answer was lost comes again unchanged after a kill and an outage, and counts once", async () => {
  const bodies: string[] = [];
  const relay = await startLoopbackServer((request, response) => {
    void text(request).then(async (body) => {
      const headers = { authorization: `Bearer ${admin}`, "content-type": "application/json" };
      const answer = await (await fetch(server.url + request.url, { method: "POST", headers, body })).text();
      if (!body.includes('"batch"') || bodies.push(body) > 1) response.end(answer);
    });
  });
  onTestFinished(relay.stop);
  const start = () => follow([path("kill.log")], { DOORWARD_URL: relay.url });
  const first = await start();
  expect(
    (
      await installation.run(["follow", path("kill.log")], {
        env: { ...env, DOORWARD_URL: relay.url, XDG_STATE_HOME: path("state") },
      })
    ).stderr,
  ).toContain("is following with it");
  appendFileSync(path("kill.log"), missing("198.51.100.1").repeat(2) + missing("198.51.100.2").repeat(2));
  await eventually(() => expect(bodies).toHaveLength(1));
  await stopProcess(first.child, "SIGKILL");
  await relay.stop();
  appendFileSync(path("kill.log"), missing("198.51.100.2"));
  await (await start()).says("cannot reach");
  await relay.restart();

  expect(await evidenceOf("web", "198.51.100.2")).toHaveLength(3);
  expect(bodies[1]).toBe(bodies[0]);
  expect(bodies.join()).not.toContain("SECRET");
  expect(JSON.stringify(await api("spam-reports"))).not.toContain("198.51.100.1");
});

test("a follower that is behind sends only what a watch picks, and a new watch sees the next line", async () => {
  let sent = 0;
  const relay = await startLoopbackServer((request, response) => {
    void text(request).then(async (body) => {
      sent += JSON.parse(body).events.length;
      const headers = { authorization: `Bearer ${admin}`, "content-type": "application/json" };
      response.end(await (await fetch(server.url + request.url, { method: "POST", headers, body })).text());
    });
  });
  onTestFinished(relay.stop);
  const found = `${logLine("198.51.100.8", Date.now(), 0, 'GET /new HTTP/1.1" 200 5')}\n`;
  writeFileSync(path("behind.log"), found.repeat(20_000) + missing("198.51.100.7").repeat(3));
  const follower = await follow([path("behind.log"), "--from-start"], { DOORWARD_URL: relay.url });
  expect(await evidenceOf("web", "198.51.100.7")).toHaveLength(3);
  expect(sent).toBe(3);

  const flags = "--on access-log --path /new --limit 0 --window 10m --observe".split(" ");
  await installation.cli("watch", "set", "new", ...flags);
  await eventually(async () => {
    const answer = await fetch(`${server.url}/api/v1/events`, {
      method: "POST",
      headers: { authorization: `Bearer ${admin}`, "content-type": "application/json" },
      body: JSON.stringify({ events: [{ kind: "access-log", ip: "198.51.100.9", path: "/new" }] }),
    });
    expect(await answer.json()).toEqual({ accepted: 1, counted: 1, filed: 1, rejected: [] });
  });
  appendFileSync(path("behind.log"), found);
  expect(await evidenceOf("new", "198.51.100.8")).toHaveLength(1);
  await follower.says("4 counted");
});

test("standard input is read to its end, and what goes wrong is told", async () => {
  const pipe = (input, more = {}) => installation.run(["follow", "-"], { input, env: { ...env, ...more } });
  expect(await pipe(missing("198.51.100.3").repeat(3).trim())).toMatchObject({
    code: 0,
    stderr: expect.stringContaining("3 events, 3 counted by a watch, 1 report filed"),
  });
  expect((await pipe("gibberish\n")).stderr).toContain("no line is understood");
  expect(await pipe("", { DOORWARD_KEY: "wrong" })).toMatchObject({
    code: 1,
    stderr: expect.stringContaining("DOORWARD_KEY"),
  });
  expect((await installation.run(["follow", "-", "--site", "nope"], { env })).stderr).toContain(
    '"nope". Check',
  );
  expect((await pipe("", { DOORWARD_URL: ` ${server.url}/ ` })).code).toBe(0);
  expect((await pipe("", { DOORWARD_URL: `${server.url}/a` })).stderr).toContain(
    "DOORWARD_URL: must have no path",
  );
  expect((await pipe("", { DOORWARD_URL: new URL(server.url).host })).stderr).toContain(
    "starts with http://",
  );
});

test.skipIf(!nginx)(
  "a real nginx's log gets a visitor reported, whatever their name and headers claim",
  async () => {
    const port = await freePort();
    const temp = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"]
      .map((kind) => `${kind}_temp_path ${path("temp")};`)
      .join("");
    writeFileSync(
      path("nginx.conf"),
      `daemon off; master_process off; pid ${path("pid")}; events {} http { ${temp} access_log ${path("access.log")}; server { listen 127.0.0.1:${port}; return 404; } }`,
    );
    await follow([path("access.log")]);
    run(nginx, ["-e", "stderr", "-c", path("nginx.conf")]);
    const headers = {
      authorization: `Basic ${btoa('203.0.113.99 - - ":x')}`,
      "x-forwarded-for": "203.0.113.99",
    };
    for (const page of ["a", "b", "c"])
      await eventually(() => fetch(`http://127.0.0.1:${port}/${page}?SECRET`, { headers }));
    expect(await evidenceOf("web", "127.0.0.1")).toMatchObject([
      { path: "/a" },
      { path: "/b" },
      { path: "/c" },
    ]);
  },
);

test.skipIf(!sshd || !sshpass || process.getuid!() !== 0)(
  "wrong passwords at a real sshd get a visitor reported",
  async () => {
    const port = String(await freePort());
    mkdirSync("/run/sshd", { recursive: true });
    execFileSync("ssh-keygen", ["-q", "-t", "ed25519", "-N", "", "-f", path("host-key")]);
    const follower = await follow([path("sshd.log")]);
    run(sshd, [
      "-D",
      "-f",
      "/dev/null",
      "-E",
      path("sshd.log"),
      "-h",
      path("host-key"),
      "-o",
      `ListenAddress=127.0.0.1:${port}`,
      "-o",
      "PidFile=none",
    ]);
    const options = [
      "StrictHostKeyChecking=no",
      "UserKnownHostsFile=/dev/null",
      "PubkeyAuthentication=no",
      "NumberOfPasswordPrompts=1",
    ].flatMap((one) => ["-o", one]);
    const guess = (user) =>
      new Promise((done) =>
        execFile(
          sshpass!,
          ["-p", "wrong", "ssh", "-F", "/dev/null", ...options, "-p", port, `${user}@127.0.0.1`],
          (_error, _out, stderr) => done(stderr),
        ),
      );
    for (const user of ["made-up-1", "made-up-2"])
      await eventually(async () => expect(await guess(user)).toContain("denied"));
    expect(await evidenceOf("ssh", "127.0.0.1")).toMatchObject([
      { user: "made-up-1" },
      { user: "made-up-2" },
    ]);
    await follower.says("2 events");
  },
);

test.skipIf(!journalRemote)(
  "a unit's journal is followed, and taken up again where it was left",
  async () => {
    mkdirSync(path("journal"));
    writeFileSync(
      path("journal/journalctl"),
      `#!/bin/sh\nexec ${findProgram("journalctl")} --directory ${path("journal")} "$@"\n`,
      { mode: 0o755 },
    );
    const add = (user, unit = "ssh") => {
      const input = `__REALTIME_TIMESTAMP=${Date.now()}000\n__MONOTONIC_TIMESTAMP=${Date.now()}\n_BOOT_ID=${"1".repeat(32)}\n_SYSTEMD_UNIT=${unit}.service\nSYSLOG_IDENTIFIER=sshd\nMESSAGE=Invalid user ${user} from 198.51.100.4 port 1\n\n`;
      execFileSync(journalRemote!, ["-o", path("journal/made-up.journal"), "-"], { input, stdio: "pipe" });
    };
    const start = () =>
      follow(["--journal", "ssh", "--from-start"], { PATH: `${path("journal")}:${process.env.PATH}` });
    add("ann");
    const first = await start();
    await first.says("1 counted");
    await stopProcess(first.child);
    add("other", "cron");
    add("bo");
    await start();
    expect(await evidenceOf("ssh", "198.51.100.4")).toMatchObject([{ user: "ann" }, { user: "bo" }]);
  },
);

test("replay takes a stored watch, and parse needs no database", async () => {
  const input = missing("198.51.100.5").repeat(3) + `${logLine("198.51.100.6", 1e12)}\n`.repeat(3);
  const replayed = await installation.run(["replay", "-", "--watch", "web", "--json"], { input });
  expect(JSON.parse(replayed.stdout)).toMatchObject({
    lines: 6,
    matched: 3,
    blocked: [{ address: "198.51.100.5" }],
  });
  const parsed = await installation.run(["parse", "-"], {
    input: `\nnonsense\n${missing("198.51.100.5")}`,
    env: { DOORWARD_DATA_DIR: "/dev/null/none" },
  });
  expect(JSON.parse(parsed.stdout)).toMatchObject({ lineNumber: 3, path: "/gone" });
  expect(parsed.stderr).toContain("No event from 1 line, first line 2");
});

test("parse prints one line for each event, whatever a visitor's text looks like", async () => {
  const agents = ['},{"lineNumber":1', "{", '{"l', "é😀\\", "a\nb"];
  const input = agents
    .map((http_user_agent) => ({
      remote_addr: "198.51.100.5",
      request: "GET /{",
      status: 200,
      http_user_agent,
    }))
    .map((line) => `${JSON.stringify(line)}\n`);
  const { stdout } = await installation.run(["parse", "-"], { input: input.join("").repeat(500) });
  const lines = stdout.split("\n");
  expect(lines.pop()).toBe("");
  expect(lines.map((line) => JSON.parse(line).userAgent)).toEqual(Array(500).fill(agents).flat());
});
