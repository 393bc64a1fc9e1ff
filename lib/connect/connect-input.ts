import { z } from "zod";
import * as field from "@/lib/config/fields";
import { PRESET_NAMES } from "@/lib/events";
import { hostAndPort, hostNames, logSource, origin, portList } from "./configs/values";
import { TARGET_NAMES } from "./targets";

const shared = z.object({
  site: field.optional(field.slug),
  presets: z
    .array(z.enum(PRESET_NAMES, `must be one of ${PRESET_NAMES.join(", ")}`))
    .max(20)
    .default([]),
  observe: field.optional(field.flag),
});

export const connectInput = z.discriminatedUnion(
  "target",
  [
    shared.extend({
      target: z.enum(["nginx", "caddy", "traefik"]),
      hosts: hostNames,
      upstream: hostAndPort,
      doorward: hostAndPort,
    }),
    shared.extend({ target: z.literal("next"), url: origin, proxies: field.integer(1, 10) }),
    shared.extend({ target: z.literal("log"), url: origin, source: logSource }),
    shared.extend({ target: z.literal("firewall"), url: origin, exceptPorts: field.optional(portList) }),
  ],
  `must be one of ${TARGET_NAMES.join(", ")}`,
);

export type ConnectInput = z.output<typeof connectInput>;
