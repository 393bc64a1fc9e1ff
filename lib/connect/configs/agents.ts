// The commands that run `doorward follow` and `doorward firewall`, by hand and as a service.
import type { ClientValues } from "./values";

export interface Agent {
  command: "follow" | "firewall";
  args: string[];
  /** Tells several services of one command apart. */
  instance?: string;
}

export function follower(source: string): Agent {
  const words = source.replace(/^\/var\/log\/|\.(log|service)$/g, "").match(/[a-z0-9]+/gi) ?? ["log"];
  const args = source.startsWith("/") ? [source] : ["--journal", source];
  return { command: "follow", args, instance: words.join("-").slice(-60) };
}

export function firewall(exceptPorts: string | undefined): Agent {
  return { command: "firewall", args: exceptPorts ? ["--except-ports", exceptPorts] : [] };
}

/** No value holds a quote: see values.ts. */
function quoted(word: string): string {
  return /^[\w./:@,=+-]+$/.test(word) ? word : `'${word}'`;
}

export function agentCommand({ command, args }: Agent, { url, key }: ClientValues): string {
  return `export DOORWARD_URL=${quoted(url)} DOORWARD_KEY=${key}
${["doorward", command, ...args.map(quoted)].join(" ")}
`;
}

export function agentService({ command, args, instance }: Agent, { url, key }: ClientValues): string {
  const unit = `doorward-${command}${instance ? "@" : ""}`;
  const words = args.map(quoted).join(" ");
  // systemd takes one pair of quotes off as it reads the file, and one as it splits the words.
  const value = words.includes("'") ? `"${words}"` : words;
  return `cp "$(npm root -g)/doorward/systemd/${unit}.service" /etc/systemd/system/
install -D -m 600 /dev/stdin /etc/doorward/${command}${instance ? `-${instance}` : ""}.env <<'END'
DOORWARD_URL=${url}
DOORWARD_KEY=${key}
${command.toUpperCase()}=${value}
END
systemctl enable --now ${unit}${instance ?? ""}
`;
}
