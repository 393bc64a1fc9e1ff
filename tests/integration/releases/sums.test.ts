import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished, test, vi } from "vitest";
import { db } from "@/lib/db";
import { openCore } from "@/lib/server/open-core";
import { createInstallation } from "../../support/installation";
import { query } from "../../support/postgres";
import { expectRightSums } from "../spam/sums";
import { RELEASES } from "./sample";

test("the overview counts the reports that 0.1.0 stored", async () => {
  const installation = await createInstallation();
  onTestFinished(() => installation.remove());
  const { DOORWARD_DATABASE_URL: url, DOORWARD_DATA_DIR: dataDir } = installation.settings as Record<
    string,
    string
  >;
  if (url) await query(url, readFileSync(join(RELEASES, "0.1.0/postgresql.sql"), "utf8"));
  else cpSync(join(RELEASES, "0.1.0/doorward.db"), join(dataDir!, "doorward.db"));
  onTestFinished(await openCore({ ...installation.settings, DOORWARD_LOG_LEVEL: "silent" }, {}));

  const { createdAt } = await db().spamReport.findFirstOrThrow({ where: { importId: null } });
  vi.useFakeTimers({ toFake: ["Date"], now: createdAt.getTime() + 3_600_000 });
  onTestFinished(() => void vi.useRealTimers());
  expect(await db().hourSum.count()).toBeGreaterThan(0);
  for (const { id } of await db().site.findMany()) await expectRightSums(id);
});
