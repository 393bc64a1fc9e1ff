import type { ProxyValues } from "./values";

export function nginxConfig({ hosts, upstream, doorward, key }: ProxyValues): string {
  return `upstream doorward {
    server ${doorward};
    keepalive 32;
}

# nginx asks again after each internal redirect (try_files, index, error_page).
# Only the first question names the path, so a request counts once.
map $doorward_asked $doorward_uri {
    volatile;
    default $request_uri;
    yes     "";
}

server {
    listen 80;
    server_name ${hosts.join(" ")};

    auth_request /_doorward;
    auth_request_set $doorward_asked yes;
    auth_request_set $doorward_appeal $upstream_http_x_doorward_appeal;
    auth_request_set $doorward_reference $upstream_http_x_doorward_reference;
    error_page 403 = @doorward_blocked;

    location / {
        proxy_pass http://${upstream};
        proxy_set_header Host $host;
    }

    location = /_doorward {
        internal;
        proxy_pass http://doorward/api/v1/gate;
        # With no body to skip, nginx keeps the connection after a 403 too.
        proxy_method HEAD;
        proxy_http_version 1.1;
        proxy_connect_timeout 2s;
        proxy_read_timeout 5s;
        # Or uploads over 1 MB would fail here, whatever their own location allows.
        client_max_body_size 0;
        proxy_pass_request_body off;
        proxy_pass_request_headers off;
        proxy_set_header Connection "";
        proxy_set_header Content-Length "";
        proxy_set_header X-Doorward-Key "${key}";
        proxy_set_header X-Forwarded-For $remote_addr;
        proxy_set_header X-Forwarded-Method $request_method;
        proxy_set_header X-Forwarded-Host $host;
        proxy_set_header X-Forwarded-Uri $doorward_uri;
        proxy_set_header User-Agent $http_user_agent;
    }

    location @doorward_blocked {
        # A 403 that is not a block, such as from "deny", keeps nginx's own page.
        if ($doorward_appeal = "") {
            return 403;
        }
        types {}
        default_type text/html;
        add_header Cache-Control no-store always;
        return 403 '<!doctype html><html lang="en"><meta name="viewport" content="width=device-width"><title>Your address is blocked</title><h1>Your address is blocked</h1><p>The reference is $doorward_reference. If this is a mistake, <a href="$doorward_appeal">send an appeal</a>.</p></html>';
    }
}
`;
}
