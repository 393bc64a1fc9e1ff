import { spawnSync } from "node:child_process";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { clearReport } from "@/lib/spam/reports/clear-reports";
import { createSite } from "@/lib/sites/create-site";
import {
  actingAs,
  block,
  castTimes,
  isBlocked,
  openDoorward,
  operator,
  reports,
  watch,
} from "../../support/in-process";
import { findProgram } from "../../support/processes";
import { exportText, importText, listOf } from "./importing";

const nginx = findProgram("nginx");

const ownReport = (more: object) => ({
  id: "1",
  site: "default",
  watch: "default",
  ip: "192.0.2.1",
  maskedIp: "192.0.2.0/24",
  abuserId: null,
  counter: 1,
  status: "active",
  reason: null,
  createdAt: "2020-01-01T00:00:00.000Z",
  expiresAt: null,
  source: "watch",
  enforced: true,
  ...more,
});

test.each(["csv", "json"])(
  "a %s export imports into another site without loss, and only once",
  async (format) => {
    await openDoorward();
    await createSite(operator, { slug: "shop" });
    await watch("quiet", { limit: 1, window: "1m", observe: true });
    await castTimes(22, "192.0.2.1", { abuserId: "=user 7" });
    await castTimes(2, "192.0.2.2", { watch: "quiet" });
    await clearReport(operator, await block("192.0.2.1"));
    await block("192.0.2.1", { reason: '=1+1; "Größe",\n\tsecond line', duration: "4h" });
    await block("10.0.0.0/8");
    const text = await exportText(format, { status: "all" });

    expect(await importText(text, { site: "shop" })).toEqual({ imported: 5, duplicates: 0, skipped: [] });
    const contents = async (site) =>
      (await reports({ site, status: "all" }))
        .map((report) => JSON.stringify({ ...report, id: "", site: "" }))
        .sort();
    expect(await contents("shop")).toEqual(await contents("default"));
    expect([await isBlocked("192.0.2.1", "shop"), await isBlocked("192.0.2.2", "shop")]).toEqual([
      true,
      false,
    ]);
    for (const site of ["shop", "default"])
      expect(await importText(text, { site })).toEqual({ imported: 0, duplicates: 5, skipped: [] });
  },
);

test("an own export is checked like any input, and a ban that has run out comes back as history", async () => {
  await openDoorward();
  const text = [
    ownReport({ watch: "Not a name" }),
    ownReport({ reason: "x".repeat(501) }),
    ownReport({ abuserId: "x".repeat(201) }),
    ownReport({ watch: "sign-in" }),
    ownReport({ watch: "appeal", status: "cleared" }),
    ownReport({ expiresAt: "2020-01-02T00:00:00.000Z" }),
  ]
    .map((report) => JSON.stringify(report))
    .join("\n");
  const { imported, skipped } = await importText(text, { auth: actingAs("moderator") });
  expect(skipped.map(({ reason }) => reason)).toEqual([
    expect.stringMatching(/^watch must be/),
    "reason must be at most 500 characters.",
    "abuserId must be at most 200 characters.",
    expect.stringMatching(/^The sign-in watch guards Doorward itself/),
    expect.stringMatching(/^The appeal watch guards Doorward itself/),
  ]);
  expect([imported, await isBlocked("192.0.2.1")]).toEqual([1, false]);
  expect(await reports({ status: "expired" })).toMatchObject([{ expiresAt: "2020-01-02T00:00:00.000Z" }]);
});

test("an export of many pages holds each report once and obeys the filters", async () => {
  await openDoorward();
  await importText(listOf(1500));
  await block("192.0.2.1");
  const lines = (await exportText("plain")).trim().split("\n").slice(1);
  expect(lines.sort()).toEqual([...listOf(1500).trim().split("\n"), "192.0.2.1"].sort());
  expect(JSON.parse(await exportText("json", { source: "manual" }))).toMatchObject([{ ip: "192.0.2.1" }]);
});

test("a viewer's export holds no address, and cannot be imported in place of one", async () => {
  await openDoorward();
  await castTimes(11, "192.0.2.77", { abuserId: "user-7" });
  const viewer = actingAs("viewer");
  for (const format of ["csv", "json"]) {
    const text = await exportText(format, {}, viewer);
    expect(text).toContain("192.0.2.0/24");
    expect(text).not.toMatch(/192\.0\.2\.77|user-7/);
    await expect(importText(text)).rejects.toMatchObject({ status: 400 });
  }
  for (const format of ["plain", "nginx"])
    await expect(exportText(format, {}, viewer)).rejects.toMatchObject({ name: "NotAuthorizedError" });
  await expect(exportText("csv", {}, actingAs("viewer", "shop"))).rejects.toMatchObject({
    name: "NotAuthorizedError",
  });
});

test.skipIf(!nginx)("nginx accepts the nginx export, whatever the reasons say", async () => {
  const { folder } = await openDoorward();
  await block("192.0.2.1", { reason: "spam;\nno_such_directive on; }" });
  await block("2001:db8::/32", { reason: `"${"長".repeat(499)}` });
  await block("198.51.100.0/24", { reason: "ends in \\" });
  const temporary = ["client_body", "proxy", "fastcgi", "uwsgi", "scgi"].map(
    (name) => `${name}_temp_path ${folder};`,
  );
  writeFileSync(
    join(folder, "nginx.conf"),
    `pid nginx.pid; error_log stderr; events {} http { access_log off; ${temporary.join(" ")} include deny.conf; }`,
  );
  const check = (rules: string) => {
    writeFileSync(join(folder, "deny.conf"), rules);
    return spawnSync(nginx!, ["-t", "-p", folder, "-c", join(folder, "nginx.conf")], { encoding: "utf8" });
  };
  const rules = await exportText("nginx");
  expect(rules.match(/^deny /gm)).toHaveLength(3);
  expect(check(rules)).toMatchObject({ status: 0 });
  expect(check(`${rules}no_such_directive on;`).stderr).toContain("unknown directive");
});
