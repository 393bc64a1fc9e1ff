// Says which tests could not run on this machine. With TEST_NO_SKIPS, as in CI, that is a failure.
import { hasFail2ban } from "./fail2ban";
import { bouncer } from "./bouncer";
import { hasNamespaces } from "./namespaces";
import { initdb } from "./postgres";
import { findProgram } from "./processes";
import { redisServer } from "./redis";

const servers = {
  PostgreSQL: initdb,
  Redis: redisServer,
  nginx: findProgram("nginx"),
  Caddy: findProgram("caddy"),
  Traefik: findProgram("traefik"),
  fail2ban: hasFail2ban || undefined,
  logrotate: findProgram("logrotate"),
  nftables: findProgram("nft"),
  "crowdsec-firewall-bouncer": bouncer,
  sshd: findProgram("sshd"),
  sshpass: findProgram("sshpass"),
  "systemd-journal-remote": findProgram("systemd-journal-remote", ["/lib/systemd"]),
};

for (const [name] of Object.entries(servers).filter(([, found]) => found === undefined)) {
  console.log(`Skipped: the tests that need ${name}, which is not installed.`);
  if (process.env.TEST_NO_SKIPS) process.exitCode = 1;
}

if (!hasNamespaces()) {
  console.log(
    "Skipped: the firewall's tests, which make network namespaces. That takes Linux, root, iproute2 and nftables.",
  );
  if (process.env.TEST_NO_SKIPS) process.exitCode = 1;
}
