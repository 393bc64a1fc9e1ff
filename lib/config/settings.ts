import { z } from "zod";
import { parseAddress, parseNetwork } from "@/lib/address";
import { InputError } from "@/lib/errors";
import * as field from "./fields";
import { ownUrlProblem, urlProblem } from "./url-problem";
import { slot } from "@/lib/runtime/slot";

function without(problemOf: (value: string) => string | undefined): z.ZodString {
  return z
    .string()
    .refine((value) => !problemOf(value), { error: ({ input }) => problemOf(input as string), abort: true });
}

function url(...protocols: string[]): z.ZodString {
  return without((value) => urlProblem(value, protocols));
}

/** Left to themselves, the clients would take a missing host to be this machine. */
function serverUrl(...protocols: string[]): z.ZodString {
  return url(...protocols).refine((value) => new URL(value).hostname !== "", "must name a host");
}

/** With a socket, libpq's URLs may have a user and no host, which no other URL may. */
const postgresUrl = z
  .string()
  .refine(
    (value) => url("postgres", "postgresql").safeParse(value.replace("@/", "@socket/")).success,
    "must be a URL that starts with postgres:// or postgresql://",
  );

const origin = without(ownUrlProblem).transform((value) => new URL(value).origin);

const secureUrl = url("http", "https").refine((value) => {
  const { protocol, hostname } = new URL(value);
  return protocol === "https:" || /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}, "must use https, except on loopback");

const roleMap = z
  .string()
  .transform((value) => value.split(",").map((pair) => pair.split("=").map((part) => part.trim())))
  .pipe(z.array(z.tuple([z.string().min(1), field.slug], "must read like their-role=admin,other=viewer")))
  .refine((pairs) => new Map(pairs).size === pairs.length, "must name each of the provider's roles once");

const sender = field
  .requiredText(320)
  .refine(
    (value) => field.email.safeParse(/^[^<>\r\n]*<(.*)>$/.exec(value)?.[1] ?? value).success,
    "must read like doorward@example.com or Doorward <doorward@example.com>",
  );

const leeway = z.union(
  [
    field.integer(0, 3600).transform((seconds) => seconds * 1000),
    z.literal("0s").transform(() => 0),
    field.duration,
  ],
  {
    error: "must be a number of seconds or a duration such as 60s",
  },
);

const dnsServer = z
  .string()
  .refine((value) => parseAddress(value) !== null, "must be IP addresses, each with or without a port");

/** An address, a range or a host name. A port would be dropped in silence, and so allow every other. */
const destination = z
  .string()
  .toLowerCase()
  .refine(
    (value) => (parseNetwork(value) ? !/^[\d.]+:|\]:/.test(value) : /^([\w-]+\.)*[a-z_][\w-]*$/.test(value)),
    "must be addresses, ranges or host names, with no port",
  )
  .transform((value) => parseNetwork(value) ?? value);

/** Each key is read from `DOORWARD_` and the key in upper snake case. Durations are milliseconds. */
const schema = z.object({
  dataDir: z.string().default("./data"),
  databaseUrl: postgresUrl.optional(),
  redisUrl: serverUrl("redis", "rediss").optional(),
  attemptStore: z
    .enum(["database", "memory", "redis"], "must be database, memory or redis")
    .default("database"),
  url: origin.optional(),
  secret: z.string().min(16, "must be at least 16 characters").optional(),
  requireSecondFactor: field.flag.default(false),
  trustedProxies: field.list(field.network).default([]),
  ipv6Prefix: field.integer(32, 128).default(64),
  countPrivate: field.flag.default(false),
  dnsServers: field.list(dnsServer).default([]),
  outboundAllow: field.list(destination).default([]),
  // A path may hold a space.
  geoipDb: z
    .string()
    .transform((value) =>
      value
        .split(",")
        .map((path) => path.trim())
        .filter(Boolean),
    )
    .optional(),
  evidenceRetention: field.duration.default(30 * 86_400_000),
  deadline: field.duration.default(2000),
  onFailure: z.enum(["open", "closed"], "must be open or closed").default("open"),
  smtpUrl: serverUrl("smtp", "smtps").optional(),
  mailFrom: sender.optional(),
  adminEmails: field.list(field.email).default([]),
  oidcDiscoveryUrl: secureUrl.optional(),
  oidcAudience: z.string().default("doorward"),
  oidcIssuer: z.string().optional(),
  oidcLeeway: leeway.default(60_000),
  oidcClientId: z.string().optional(),
  oidcClientSecret: z.string().optional(),
  oidcRoleMap: roleMap.default([]),
  oidcRoleClaims: field.list(z.string()).optional(),
  oidcScopes: field.list(z.string()).default(["email", "profile"]),
  oidcAcceptIdTokens: field.flag.default(false),
  oidcResourceClients: field.list(z.string()).optional(),
  oidcForwardedToken: field.flag.default(false),
  auditRetention: field.duration.default(365 * 86_400_000),
  reportRetention: field.duration.optional(),
  appealEmailRetention: field.duration.optional(),
  logLevel: z
    .enum(["debug", "info", "warn", "error", "silent"], "must be debug, info, warn, error or silent")
    .default("info"),
});

export type Settings = z.output<typeof schema>;
export type Environment = Record<string, string | undefined>;

function variableOf(key: string): string {
  return `DOORWARD_${key.replace(/[A-Z]/g, "_$&").toUpperCase()}`;
}

export const settingVariables: string[] = Object.keys(schema.shape).map(variableOf);

export function readSettings(environment: Environment): Settings {
  const given = Object.keys(schema.shape).map((key) => [
    key,
    environment[variableOf(key)]?.trim() || undefined,
  ]);
  const settings = field.parseInput(schema, Object.fromEntries(given), variableOf);
  const need = (key: keyof Settings, when: boolean, because: string): void => {
    if (when && settings[key] === undefined) throw new InputError(variableOf(key), `is required ${because}`);
  };
  need("redisUrl", settings.attemptStore === "redis", "when DOORWARD_ATTEMPT_STORE is redis");
  need("oidcDiscoveryUrl", settings.oidcClientId !== undefined, "with DOORWARD_OIDC_CLIENT_ID");
  need("oidcDiscoveryUrl", settings.oidcForwardedToken, "with DOORWARD_OIDC_FORWARDED_TOKEN");
  return settings;
}

export const settingsSlot = slot<Settings>("settings");
export const settings = settingsSlot.get;

/** What is only known once the server starts. */
export interface Installation {
  /** `DOORWARD_URL`, or else the address that the server listens on. */
  url: string;
  /** The address that this instance listens on. */
  listensAt?: string;
  /** `DOORWARD_SECRET`, or else the one kept in the database. */
  secret: string;
}

export const installationSlot = slot<Installation>("installation");
export const installation = installationSlot.get;
