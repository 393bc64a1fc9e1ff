import { type Agent, agentCommand, agentService, firewall, follower } from "./configs/agents";
import { caddyConfig } from "./configs/caddy";
import { NEXT_PROXY, nextClient } from "./configs/next";
import { nginxConfig } from "./configs/nginx";
import { traefikConfig } from "./configs/traefik";
import type { ClientValues } from "./configs/values";
import type { ConnectInput } from "./connect-input";

export interface Step {
  text: string;
  /** Something to paste, and what its copy button calls it. */
  paste?: { name: string; code: string };
}

const step = (text: string, name: string, code: string): Step => ({ text, paste: { name, code } });

const VISIT = "Open your site, best from outside its own network.";
const WHILE_DOWN = "While Doorward is down, the site answers with an error.";

export function stepsFor(
  input: ConnectInput,
  { key, site, publicUrl }: { key: string; site: string; publicUrl: string },
): Step[] {
  switch (input.target) {
    case "nginx":
      return [
        step(
          `Save this as /etc/nginx/conf.d/${input.hosts[0]}.conf, in place of the site's present server block, and add TLS as usual. If this nginx asks Doorward already, leave out the upstream and the map. ${WHILE_DOWN}`,
          "configuration",
          nginxConfig({ ...input, key }),
        ),
        step("Check it, and reload nginx.", "command", "nginx -t && nginx -s reload"),
        { text: VISIT },
      ];
    case "caddy":
      return [
        step(
          `Put this in your Caddyfile, in place of the site's present block. ${WHILE_DOWN}`,
          "configuration",
          caddyConfig({ ...input, key }),
        ),
        step("Reload Caddy.", "command", "caddy reload --config /etc/caddy/Caddyfile"),
        { text: VISIT },
      ];
    case "traefik":
      return [
        step(
          `Save this as ${input.hosts[0]}.yml in the folder of Traefik's file provider, in place of the site's present router, and add TLS as usual. ${WHILE_DOWN}`,
          "configuration",
          traefikConfig({ ...input, key }, `-${input.hosts[0]!.replaceAll(".", "_")}`),
        ),
        { text: VISIT },
      ];
    case "next":
      return [
        step(
          "Install the client. In a clone of Doorward, “npm run build && npm pack ./dist/kit” makes its tarball.",
          "command",
          "npm install ./doorward-kit-*.tgz",
        ),
        step("Add the key to .env.local, or to the server's environment.", "key", `DOORWARD_KEY=${key}`),
        step("Add the client.", "client", nextClient({ ...input, site, publicUrl })),
        step(
          "Refuse blocked visitors. In Next.js 15, name the file and the function middleware. This counts nothing: call castSpamReport where an attempt is made, such as a failed sign-in.",
          "proxy file",
          NEXT_PROXY,
        ),
        { text: `Restart the application. ${VISIT}` },
      ];
    case "log":
      return agentSteps(
        follower(input.source),
        { ...input, key },
        "On the machine with the log, with Doorward installed, run this as a user who may read it. It starts at the log's end.",
      );
    case "firewall":
      return agentSteps(
        firewall(input.exceptPorts),
        { ...input, key },
        "On the machine to protect, with Doorward and nftables installed, run this as root.",
      );
  }
}

function agentSteps(agent: Agent, values: ClientValues, text: string): Step[] {
  return [
    step(text, "command", agentCommand(agent, values)),
    step(
      "To keep it running, stop that command and make it a service, as root. This needs Doorward installed globally.",
      "service's commands",
      agentService(agent, values),
    ),
  ];
}
