import { writeFileSync } from "node:fs";
import { join } from "node:path";
import type { Machine } from "./namespaces";
import { findProgram } from "./processes";

export const bouncer = findProgram("crowdsec-firewall-bouncer");

/** Debian's firewall bouncer, on a machine of the test's own. */
export function startBouncer(machine: Machine, folder: string, url: string, key: string, every = "200ms") {
  const table = (name: string) => ({ enabled: true, table: name, chain: `${name}-chain` });
  const config = {
    mode: "nftables",
    api_url: `${url}/`,
    api_key: key,
    update_frequency: every,
    pid_dir: folder,
    log_dir: folder,
    log_mode: "stdout",
    log_level: "info",
    deny_action: "DROP",
    supported_decisions_types: ["ban"],
    blacklists_ipv4: "crowdsec-blacklists",
    blacklists_ipv6: "crowdsec6-blacklists",
    nftables: { ipv4: table("crowdsec"), ipv6: table("crowdsec6") },
    prometheus: { enabled: false },
  };
  const file = join(folder, "bouncer.yaml");
  writeFileSync(file, JSON.stringify(config));
  return machine.start(bouncer!, ["-c", file]);
}
