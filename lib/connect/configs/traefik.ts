import type { ProxyValues } from "./values";

/** Traefik's names are shared by all its files, and it drops a second use of one. `suffix` keeps sites apart. */
export function traefikConfig({ hosts, upstream, doorward, key }: ProxyValues, suffix = ""): string {
  const rule = hosts.map((host) => `Host(\`${host}\`)`).join(" || ");
  return `http:
  routers:
    site${suffix}:
      rule: ${rule}
      middlewares: [doorward-key${suffix}, doorward-gate${suffix}, doorward-strip${suffix}]
      service: site${suffix}
  middlewares:
    doorward-key${suffix}:
      headers:
        customRequestHeaders: { X-Doorward-Key: ${key} }
    doorward-gate${suffix}:
      forwardAuth:
        address: http://${doorward}/api/v1/gate
        # The X-Forwarded headers are then Traefik's own, whatever the visitor sent.
        trustForwardHeader: false
        authRequestHeaders: [Accept, User-Agent, X-Doorward-Key]
    doorward-strip${suffix}:
      headers:
        customRequestHeaders: { X-Doorward-Key: "" }
  services:
    site${suffix}:
      loadBalancer:
        servers: [{ url: "http://${upstream}" }]
`;
}
