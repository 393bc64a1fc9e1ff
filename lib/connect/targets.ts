import { ACCESS_LOG, GATE, PRESET_NAMES, type PresetName, PRESETS, SSH } from "@/lib/events";

export interface TargetInfo {
  label: string;
  about: string;
  /** The least of the built-in roles that serves. */
  role: "client" | "firewall";
  /** The kinds of event that it brings. */
  events: string[];
  /** Presets that hardly ever match an honest visitor. */
  suggested: PresetName[];
}

const PROXY: Omit<TargetInfo, "label"> = {
  about: "Refuses blocked visitors and counts requests",
  role: "client",
  events: [GATE],
  suggested: ["secrets", "path-traversal"],
};

export const TARGETS = {
  nginx: { label: "nginx", ...PROXY },
  caddy: { label: "Caddy", ...PROXY },
  traefik: { label: "Traefik", ...PROXY },
  next: {
    label: "Next.js",
    about: "Refuses blocked visitors; your code counts attempts",
    role: "client",
    events: [],
    suggested: [],
  },
  log: {
    label: "A log",
    about: "Counts what sshd or a web server has logged",
    role: "client",
    events: [SSH, ACCESS_LOG],
    suggested: ["ssh-guessing"],
  },
  firewall: {
    label: "The firewall",
    about: "Drops the packets of blocked addresses",
    role: "firewall",
    events: [],
    suggested: [],
  },
} satisfies Record<string, TargetInfo>;

export type Target = keyof typeof TARGETS;
export const TARGET_NAMES = Object.keys(TARGETS) as Target[];

/** Those that can match what the target brings. */
export function presetsFor(target: Target): PresetName[] {
  const { events }: TargetInfo = TARGETS[target];
  return PRESET_NAMES.filter((name) => PRESETS[name].on.some((kind) => events.includes(kind)));
}
