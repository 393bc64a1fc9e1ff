import { ACCESS_LOG, GATE, SSH } from "./event";
import type { Distinct, Selector } from "./match";

/** The settings of a watch, as `doorward watch set` takes them. */
export interface Preset extends Selector {
  about: string;
  limit: number;
  window: string;
  ban: string;
  maxBan: string;
  distinct?: Distinct;
  spareCrawlers?: boolean;
}

const WEB = [GATE, ACCESS_LOG];
const words = (text: string): string[] => text.trim().split(/\s+/);

/** What a browser fetches by itself, and so says nothing about its user. */
const ASSETS =
  words(`*.png *.jpg *.jpeg *.gif *.webp *.avif *.svg *.ico *.css *.js *.mjs *.map *.woff *.woff2 *.ttf
  *.otf *.eot *.mp4 *.webm *.webmanifest /_next/* /.well-known/*`);

export const PRESETS = {
  "ssh-guessing": {
    about: "Guessing passwords or user names at sshd",
    on: [SSH],
    limit: 5,
    window: "10m",
    ban: "1h",
    maxBan: "7d",
  },
  "login-guessing": {
    about: "Sending a login form again and again",
    on: WEB,
    method: ["POST"],
    path: words("*/login */login.php */log-in */signin */sign-in */sign_in */session */sessions"),
    limit: 10,
    window: "5m",
    ban: "15m",
    maxBan: "1d",
  },
  "wordpress-guessing": {
    about: "Guessing passwords at WordPress, by its form or by XML-RPC",
    on: WEB,
    method: ["POST"],
    path: words("*/wp-login.php */wp-login.php/* */xmlrpc.php */xmlrpc.php/*"),
    limit: 10,
    window: "5m",
    ban: "1h",
    maxBan: "7d",
  },
  probing: {
    about: "Asking for many different pages that do not exist",
    // The gate is asked before the site answers, so only a log has the status.
    on: [ACCESS_LOG],
    status: ["404"],
    exceptPath: ASSETS,
    distinct: "path",
    spareCrawlers: true,
    limit: 15,
    window: "2m",
    ban: "1h",
    maxBan: "7d",
  },
  secrets: {
    about: "Asking for files that hold secrets, such as /.env",
    on: WEB,
    // Most only at the root: deeper down, a site that shows source code has honest pages of these names.
    path: words(`/.env /.env.* */.env /.git/config /.git/HEAD /.git/index /.svn/entries /.svn/wc.db /.aws/* /.ssh/*
      /.htpasswd /.npmrc /.netrc /.docker/config.json /.kube/config /wp-config.php.* /wp-config.php~ /wp-config.bak`),
    exceptPath: words("*/blob/* */tree/* */raw/* */src/branch/*"),
    spareCrawlers: true,
    limit: 0,
    window: "10m",
    ban: "4h",
    maxBan: "7d",
  },
  "path-traversal": {
    about: "Climbing out of the site's folder, to files such as /etc/passwd",
    on: WEB,
    // A path is matched with its dot segments resolved, so these are where it ends up, and the dots in disguise.
    path: words(`/etc/passwd /etc/shadow /etc/hosts /proc/self/* /bin/sh /bin/bash /windows/win.ini /boot.ini
      *..\\* *%2e%2e%2f* *%2e%2e/* *..%2f* *..%5c* *%c0%ae* */..../*`),
    spareCrawlers: true,
    limit: 0,
    window: "10m",
    ban: "4h",
    maxBan: "7d",
  },
  flood: {
    about: "Asking for pages far faster than a person can",
    on: WEB,
    exceptPath: ASSETS,
    spareCrawlers: true,
    limit: 600,
    window: "1m",
    ban: "10m",
    maxBan: "1d",
  },
} satisfies Record<string, Preset>;

export type PresetName = keyof typeof PRESETS;
export const PRESET_NAMES = Object.keys(PRESETS) as PresetName[];
