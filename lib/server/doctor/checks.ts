import { resolve } from "node:path";
import { formatNetwork } from "@/lib/address";
import { deployment } from "@/lib/config/deployment";
import { settings } from "@/lib/config/settings";
import { db } from "@/lib/db";
import { tryWriting } from "@/lib/db/write-probe";
import { messageOf } from "@/lib/errors";
import { withDeadline } from "@/lib/errors/deadline";
import { fetchKeys, fetchMetadata } from "@/lib/kit/oidc/provider-documents";
import { verifyMailServer } from "@/lib/notify/mail/transport";
import { probe } from "@/lib/spam/attempts/store-health";
import { storesSlot } from "@/lib/spam/attempts/stores";
import { requireSoundDatabase } from "../maintenance";

/** A check that throws has failed. No message may hold a password. */
export interface Finding {
  status: "ok" | "warn" | "fail" | "skip";
  message: string;
}

const PROVIDER_MS = 5000;

const ok = (message: string): Finding => ({ status: "ok", message });
const warn = (message: string): Finding => ({ status: "warn", message });
const fail = (message: string): Finding => ({ status: "fail", message });
const skip = (message: string): Finding => ({ status: "skip", message });
const hostOf = (url: string): string => new URL(url).host;

export async function checkDatabase(): Promise<Finding> {
  const { databaseUrl, dataDir } = settings();
  await requireSoundDatabase(settings());
  await tryWriting();
  const postgres = databaseUrl ? (await import("@/lib/db/postgres-url")).readPostgresUrl(databaseUrl) : null;
  const where = postgres ? `PostgreSQL at ${postgres.place}` : `SQLite in ${resolve(dataDir)}`;
  const users = await db().user.count();
  const state = `${where} is up to date and takes writes. It has ${users} ${users === 1 ? "user" : "users"}.`;
  return postgres?.unchecked
    ? warn(`${state} Its certificate is not checked: use sslmode=verify-full.`)
    : ok(state);
}

export async function checkRedis(): Promise<Finding> {
  const { redisUrl, attemptStore, deadline } = settings();
  if (!redisUrl) return skip("DOORWARD_REDIS_URL is not set.");
  const { RedisAttemptStore } = await import("@/lib/spam/attempts/redis-store");
  const store = new RedisAttemptStore(redisUrl, deadline);
  try {
    await probe(store);
  } catch (error) {
    return fail(`${hostOf(redisUrl)}: ${messageOf(error)}`);
  } finally {
    store.close();
  }
  return attemptStore === "redis"
    ? ok(`${hostOf(redisUrl)} runs the counting script.`)
    : warn(`${hostOf(redisUrl)} answers, but is not used: set DOORWARD_ATTEMPT_STORE=redis.`);
}

export async function checkAttempts(databaseIsOpen: boolean): Promise<Finding> {
  if (!databaseIsOpen) return skip("The database is not open.");
  const { chosen } = storesSlot.get();
  const { attemptStore, databaseUrl, deadline } = settings();
  await withDeadline(probe(chosen), deadline, "The attempt store");
  const name = deployment().attemptStore ? "configuration's own" : attemptStore;
  if (databaseUrl && !chosen.shared) return warn(`With the ${name} store, each instance counts by itself.`);
  return ok(`The ${name} store answers.`);
}

export async function checkMail(): Promise<Finding> {
  const { smtpUrl, adminEmails } = settings();
  if (!smtpUrl) {
    return adminEmails.length > 0
      ? warn("DOORWARD_ADMIN_EMAILS is set but DOORWARD_SMTP_URL is not, so no mail is sent.")
      : skip("DOORWARD_SMTP_URL is not set.");
  }
  await verifyMailServer();
  return adminEmails.length > 0
    ? ok(`${hostOf(smtpUrl)} accepts the connection.`)
    : warn("DOORWARD_ADMIN_EMAILS is empty, so only watches with recipients of their own send mail.");
}

export async function checkOidc(): Promise<Finding> {
  const { oidcDiscoveryUrl, oidcIssuer, oidcRoleMap } = settings();
  if (!oidcDiscoveryUrl) return skip("DOORWARD_OIDC_DISCOVERY_URL is not set.");
  let issuer: string;
  try {
    const metadata = await fetchMetadata(new URL(oidcDiscoveryUrl), PROVIDER_MS);
    await fetchKeys(metadata.jwksUrl, PROVIDER_MS);
    issuer = metadata.issuer;
  } catch (error) {
    return fail(withCauses(error));
  }
  if (oidcIssuer !== undefined && oidcIssuer !== issuer)
    return warn(`DOORWARD_OIDC_ISSUER is ${oidcIssuer}, but the provider calls itself ${issuer}.`);
  if (oidcRoleMap.length === 0)
    return warn(`${issuer} answers, but DOORWARD_OIDC_ROLE_MAP is empty, so its roles give nothing here.`);
  return ok(`${issuer} serves its discovery document and its keys.`);
}

function withCauses(error: unknown): string {
  const cause = error instanceof Error ? error.cause : undefined;
  return cause === undefined ? messageOf(error) : `${messageOf(error)} (${withCauses(cause)})`;
}

export function checkProxies(): Finding {
  const { trustedProxies, url, oidcForwardedToken } = settings();
  const everyone = trustedProxies.find(({ prefix }) => prefix === 0);
  if (everyone)
    return fail(`Trusting ${formatNetwork(everyone)} makes every visitor a proxy, and no proxy is counted.`);
  if (trustedProxies.length > 0) return ok(`Trusted: ${trustedProxies.map(formatNetwork).join(", ")}.`);
  if (oidcForwardedToken)
    return warn("DOORWARD_OIDC_FORWARDED_TOKEN does nothing without DOORWARD_TRUSTED_PROXIES.");
  if (url?.startsWith("https:"))
    return warn(
      "DOORWARD_URL is https, so there is a proxy in front, but DOORWARD_TRUSTED_PROXIES is empty.",
    );
  return ok("None is trusted, so the client is the socket's peer.");
}
