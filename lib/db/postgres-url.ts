// Reads DOORWARD_DATABASE_URL as libpq does, where node-postgres would read it otherwise.
import { existsSync, readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import type { ConnectionOptions } from "node:tls";
import pg from "pg";
import { InputError } from "@/lib/errors";

const TAKEN_OUT = [
  "schema",
  "options",
  "ssl",
  "sslmode",
  "sslrootcert",
  "sslcert",
  "sslkey",
  "uselibpqcompat",
];
const FROM_SSL_FLAG: Record<string, string> = { true: "verify-full", 1: "verify-full", 0: "disable" };

export interface PostgresUrl {
  /** The ways to connect, to be tried in turn. */
  ways: pg.ClientConfig[];
  schema: string | undefined;
  /** The host and port, or the socket's folder. */
  place: string;
  /** TLS is demanded, but any certificate will do. */
  unchecked: boolean;
}

export function readPostgresUrl(url: string): PostgresUrl {
  const [base = "", ...query] = url.split("?");
  const parameters = new URLSearchParams(query.join("?"));
  const rest = [...parameters].filter(([name]) => !TAKEN_OUT.includes(name));
  const connectionString = `${base}?${new URLSearchParams(rest).toString()}`;
  const given = (name: string): string | undefined =>
    parameters.get(name) || process.env[`PG${name.toUpperCase()}`] || undefined;

  const { host, port } = new pg.Client({ connectionString, ssl: false });
  const onSocket = host.startsWith("/");
  const flag = parameters.get("ssl");
  const unnamed = given("sslrootcert") ? "verify-full" : "prefer";
  const mode = given("sslmode") ?? (flag ? (FROM_SSL_FLAG[flag] ?? flag) : unnamed);
  const choices = onSocket ? [false as const] : tlsChoices(mode, host, given);
  return {
    ways: choices.map((ssl) => ({ connectionString, options: given("options"), ssl })),
    schema: parameters.get("schema") || undefined,
    place: onSocket ? host : `${host}:${port}`,
    unchecked: choices.every((ssl) => ssl !== false && ssl.rejectUnauthorized === false),
  };
}

function tlsChoices(
  mode: string,
  host: string,
  given: (name: string) => string | undefined,
): (false | ConnectionOptions)[] {
  if (mode === "disable") return [false];
  const file = (name: string, usual: string): string | undefined => {
    const atHome = join(homedir(), ".postgresql", usual);
    const path = given(name) ?? (existsSync(atHome) ? atHome : undefined);
    return path && readFileSync(path, "utf8");
  };
  const bySystem = given("sslrootcert") === "system";
  const ca = bySystem ? undefined : file("sslrootcert", "root.crt");
  const full = { host, ca, cert: file("sslcert", "postgresql.crt"), key: file("sslkey", "postgresql.key") };
  // With an authority to check against, even the weaker modes check.
  const loose = { ...full, rejectUnauthorized: ca !== undefined, checkServerIdentity: () => undefined };

  if (mode === "verify-full") return [full];
  if (bySystem) refuse("sslrootcert=system needs sslmode=verify-full");
  if (mode === "verify-ca" && !ca)
    refuse("sslmode=verify-ca needs sslrootcert, the authority's certificate file");
  if (mode === "verify-ca" || mode === "require") return [loose];
  if (mode === "no-verify") return [{ ...loose, rejectUnauthorized: false }];
  if (mode === "prefer") return [loose, false];
  if (mode === "allow") return [false, loose];
  refuse("sslmode must be disable, allow, prefer, require, verify-ca or verify-full");
}

function refuse(problem: string): never {
  throw new InputError("DOORWARD_DATABASE_URL", problem);
}
