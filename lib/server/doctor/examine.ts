import { deploymentSlot } from "@/lib/config/deployment";
import { type Environment, readSettings, settingsSlot, settingVariables } from "@/lib/config/settings";
import { type StandingWarning, standingWarnings } from "@/lib/db/warning-board";
import { messageOf } from "@/lib/errors";
import { loadConfig } from "../load-config";
import { type Close, openCore } from "../open-core";
import { deriveWarnings } from "../warning-sources";
import {
  checkAttempts,
  checkDatabase,
  checkMail,
  checkOidc,
  checkProxies,
  checkRedis,
  type Finding,
} from "./checks";

type Result = Finding & { check: string };

/** Runs every check, whatever became of those before it. Only bad settings leave nothing to check. */
export async function* examine(environment: Environment): AsyncGenerator<Result> {
  settingsSlot.set(undefined);
  yield await run("settings", () => checkSettings(environment));
  if (!settingsSlot.peek()) return;

  deploymentSlot.set({});
  yield await run("config", async () => {
    const config = await loadConfig(process.cwd());
    deploymentSlot.set(config);
    const names = Object.keys(config).join(", ");
    if (names === "") return { status: "skip", message: "No doorward.config.mjs sets anything." };
    return { status: "ok", message: `doorward.config.mjs sets ${names}.` };
  });

  let close: Close | undefined;
  let underived: string | undefined;
  const database = await run("database", async () => {
    close = await openCore({ ...environment, DOORWARD_LOG_LEVEL: "silent" }, deploymentSlot.get());
    return checkDatabase();
  });
  try {
    if (close) await deriveWarnings().catch((error: unknown) => (underived = messageOf(error)));
    const warnings = new Set((await standingWarnings()).map(asResult));
    /** A check that passes from here does not say "ok" while a server has a warning about the same part. */
    const withWarnings = (result: Result): Result[] => {
      const same = [...warnings].filter(
        (warning) => warning.check === result.check && warnings.delete(warning),
      );
      return same.length > 0 && ["ok", "skip"].includes(result.status) ? same : [result, ...same];
    };
    yield* withWarnings(database);
    yield* withWarnings(await run("redis", checkRedis));
    yield* withWarnings(await run("attempts", () => checkAttempts(close !== undefined)));
    yield* withWarnings(await run("mail", checkMail));
    yield* withWarnings(await run("oidc", checkOidc));
    yield* withWarnings(await run("proxies", checkProxies));
    yield* warnings;
    if (underived) yield { check: "warnings", status: "fail", message: `Some may be missing: ${underived}` };
  } finally {
    await close?.();
  }
}

function asResult({ part, message, advice, since, hosts }: StandingWarning): Result {
  const origin = `Since ${new Date(since).toISOString().slice(0, 19)}Z, on ${hosts.join(", ")}.`;
  return { check: part, status: "warn", message: `${message} ${advice} (${origin})` };
}

async function run(check: string, work: () => Finding | Promise<Finding>): Promise<Result> {
  try {
    return { check, ...(await work()) };
  } catch (error) {
    return { check, status: "fail", message: messageOf(error) };
  }
}

function checkSettings(environment: Environment): Finding {
  settingsSlot.set(readSettings(environment));
  const unknown = Object.keys(environment).filter(
    (name) => name.startsWith("DOORWARD_") && !settingVariables.includes(name),
  );
  if (unknown.length === 0) return { status: "ok", message: "All are valid." };
  return { status: "warn", message: `Not a setting of the server, and so ignored: ${unknown.join(", ")}.` };
}
