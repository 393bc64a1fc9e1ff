import type { ProxyValues } from "./values";

export function caddyConfig({ hosts, upstream, doorward, key }: ProxyValues): string {
  return `${hosts.join(", ")} {
	forward_auth ${doorward} {
		uri /api/v1/gate
		header_up X-Doorward-Key ${key}
		header_up X-Forwarded-For {remote_host}
		# As the visitor asked for it, before any rewrite.
		header_up X-Forwarded-Uri {http.request.orig_uri}
		header_up -X-Doorward-Watch
		# These are for the site alone, which still gets them.
		header_up -Authorization
		header_up -Cookie
		header_up -Connection
		header_up -Upgrade
		# Doorward closes a connection that is idle for 65 s.
		transport http {
			keepalive 60s
		}
	}

	reverse_proxy ${upstream}
}
`;
}
