import { deploymentSlot } from "@/lib/config/deployment";
import { type Environment, readSettings, settingsSlot, settingVariables } from "@/lib/config/settings";
import { messageOf } from "@/lib/errors";
import { loadConfig } from "../load-config";
import { type Close, openCore } from "../open-core";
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
  yield await run("database", async () => {
    close = await openCore({ ...environment, DOORWARD_LOG_LEVEL: "silent" }, deploymentSlot.get());
    return checkDatabase();
  });
  try {
    yield await run("redis", checkRedis);
    yield await run("attempts", () => checkAttempts(close !== undefined));
    yield await run("mail", checkMail);
    yield await run("oidc", () => checkOidc(close !== undefined));
    yield await run("proxies", () => checkProxies(close !== undefined));
  } finally {
    await close?.();
  }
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
