import { rmSync } from "node:fs";
import { onTestFinished } from "vitest";
import { parseInput } from "@/lib/config/fields";
import { installationSlot } from "@/lib/config/settings";
import type { DoorwardConfig } from "@/lib/kit/config";
import { openCore } from "@/lib/server/open-core";
import { openMirrors } from "@/lib/server/open-mirrors";
import { castSpamReport } from "@/lib/spam/cast-spam-report";
import { readCast } from "@/lib/spam/events/read-input";
import { checkInput, checkSpamReport } from "@/lib/spam/check-spam-report";
import { blockAddress, blockInput } from "@/lib/spam/reports/block-address";
import { listInput, listReports } from "@/lib/spam/reports/list-reports";
import { setWatch, setWatchInput } from "@/lib/spam/watches/set-watch";
import { authorizerFor, NO_ORIGIN, systemAuth } from "@/policies";
import { BUILT_IN_ROLES } from "@/policies/permissions";
import { emptySettings } from "./installation";
import { scratchFolder } from "./processes";

/** Opens an empty installation in this process for one test, so that it can call operations. No job runs. */
export async function openDoorward({
  env = {},
  config = {},
}: { env?: Record<string, string>; config?: DoorwardConfig } = {}) {
  const folder = scratchFolder();
  const settings = {
    DOORWARD_LOG_LEVEL: "silent",
    DOORWARD_DEADLINE: "30s",
    ...(await emptySettings(folder)),
    ...env,
  };
  const closeCore = await openCore(settings, config);
  const closeMirrors = await openMirrors();
  installationSlot.set({ url: "http://127.0.0.1:3000", secret: "a made-up secret for tests" });
  onTestFinished(async () => {
    await closeMirrors();
    await closeCore();
    rmSync(folder, { recursive: true, force: true });
  });
  return { folder, settings };
}

export const operator = systemAuth("test");

/** Someone who holds one built-in role, everywhere or on one site. */
export function actingAs(role: string, siteId: string | null = null) {
  const roles = [{ role, siteId, permissions: BUILT_IN_ROLES[role]!.permissions }];
  return authorizerFor({
    subject: { kind: "user", id: role, label: role, siteId: null, roles },
    origin: NO_ORIGIN,
  });
}

export const cast = (ip: string, more = {}, auth = operator) =>
  castSpamReport(auth, readCast({ ip, ...more }));
export const block = (ip: string, more = {}, auth = operator) =>
  blockAddress(auth, parseInput(blockInput, { ip, ...more }));
export const page = (input = {}, auth = operator) => listReports(auth, parseInput(listInput, input));
export const reports = async (input = {}, auth = operator) => (await page(input, auth)).data;
export const watch = (name: string, values: object) =>
  setWatch(operator, parseInput(setWatchInput, { name, ...values }));
export const isBlocked = async (ip: string, site?: string) =>
  (await checkSpamReport(operator, parseInput(checkInput, { ip, site }))).blocked;

/** Casts one after another, and gives the last answer. */
export async function castTimes(count: number, ip: string, more = {}) {
  for (let done = 1; done < count; done++) await cast(ip, more);
  return cast(ip, more);
}
