import type { ImportFormat } from "@/lib/lists/formats";

export const FORMAT_NAMES: Record<string, string> = {
  plain: "Plain list",
  csv: "CSV",
  json: "JSON",
  nginx: "nginx rules",
  apache: "Apache rules",
  "hosts-deny": "hosts.deny",
  ipset: "ipset",
  iptables: "iptables rules",
  ufw: "ufw rules",
  fail2ban: "fail2ban-client output",
  cscli: "CrowdSec cscli table",
  dshield: "DShield list",
  p2p: "P2P or eMule ranges",
} satisfies Record<ImportFormat, string>;
