import { describe, expect, onTestFinished, test } from "vitest";
import type { Client } from "@/lib/db";
import { Prisma } from "@/lib/db/generated/sqlite/client";
import { openDatabase } from "@/lib/db/open";
import { query } from "../../support/postgres";
import { apiOf, installationForTest, nthAddress } from "../../support/scenario";

const SQLITE = { env: { DOORWARD_DATABASE_URL: "" } };
const AWKWARD = `"quotes", {braces}, \\ NULL\n'é' 🚪`;
const LATER = new Date("2099-03-04T05:06:07.089Z");

/** A row in every model that a command has not already filled. */
async function fill(tx: Client) {
  const siteId = "default";
  const { id: userId } = await tx.user.create({ data: { email: "a@example.com", providerRoles: [AWKWARD] } });
  await tx.grant.create({ data: { userId, roleName: "viewer", siteId } });
  await tx.roleOffer.create({ data: { userId, roleName: "admin", siteId, offeredBy: AWKWARD } });
  await tx.session.create({ data: { id: "s", userId, expiresAt: LATER } });
  await tx.accessLink.create({ data: { tokenHash: "h", purpose: "reset", userId, expiresAt: LATER } });
  await tx.attempt.create({ data: { key: AWKWARD, at: 2n ** 60n + 1n, nonce: 1, expiresAt: 2n ** 61n } });
  const batch = await tx.importBatch.create({
    data: { siteId, fileName: "f", format: "plain", status: "done", createdBy: "" },
  });
  const report = { siteId, watch: "import", source: "import", maskedIp: "", importId: batch.id };
  const { id: reportId } = await tx.spamReport.create({
    data: {
      ...report,
      ip: "192.0.2.1",
      rangeKey: "4c000020120",
      reason: "NULL",
      evidence: { times: [1, 2] },
      expiresAt: LATER,
    },
  });
  const last = await tx.spamReport.create({
    data: { ...report, importId: null, ip: "", rangeKey: "", open: null },
  });
  await tx.spamReport.delete({ where: { id: last.id } });
  await tx.note.createMany({
    data: Array.from({ length: 5001 }, (_, n) => ({ reportId, author: nthAddress(n), text: AWKWARD })),
  });
  await tx.attemptEvent.create({
    data: { key: AWKWARD, at: 1n, nonce: 1, expiresAt: 2n ** 61n, event: "{}" },
  });
  await tx.eventBatch.create({ data: { id: "b", status: "done", progress: {}, startedAt: LATER } });
  await tx.reportEvidence.create({ data: { reportId, events: "[]" } });
  await tx.appeal.create({ data: { reportId, ip: "192.0.2.1", message: "" } });
  await tx.allowRule.create({ data: { siteId, ip: "192.0.2.9", createdBy: "" } });
  await tx.veto.create({ data: { siteId, watch: "w", ip: "", condition: "c", reason: "r", failed: true } });
  await tx.outboxMail.create({
    data: { recipient: "a@example.com", kind: "report", payload: 7, dueAt: LATER },
  });
  await tx.setting.create({ data: { name: "made up", value: AWKWARD } });
  await tx.pass.create({
    data: { siteId, reportId, ip: "192.0.2.9", rangeKey: "4c000020920", createdBy: "" },
  });
  await tx.secondFactor.create({
    data: { userId, secret: "A", lastStep: 1, recoveryCodes: { create: { hash: "h" } } },
  });
  await fillOutside(tx, siteId);
  await fillCounters(tx, siteId);
  return last.id;
}

async function fillOutside(tx: Client, siteId: string) {
  const seen = { id: "a", siteId, seenAt: LATER };
  await tx.follower.create({
    data: { ...seen, host: AWKWARD, source: "-", lines: 2 ** 40, unreadable: 0, events: 1, ended: true },
  });
  await tx.enforcer.create({ data: { ...seen, kind: "agent", caller: "k", ip: "", userAgent: AWKWARD } });
  await tx.blockChange.create({ data: { siteId, ranges: "4c000020120", formerEnd: LATER } });
  // Neither is ever called: the list is not due, and the webhook wants no event.
  const named = { siteId, name: "a", url: "https://example.invalid/", createdBy: "" };
  await tx.subscription.create({ data: { ...named, everySeconds: 60, dueAt: LATER } });
  const delivery = { type: "test", events: 0, outcome: "failed", detail: AWKWARD, durationMs: 1 };
  await tx.webhook.create({
    data: { ...named, format: "slack", events: "", deliveries: { create: delivery } },
  });
}

async function fillCounters(tx: Client, siteId: string) {
  const { id: keyId } = await tx.apiKey.findFirstOrThrow();
  await tx.gateContact.create({ data: { keyId, siteId, at: LATER } });
  const sum = { siteId, step: 1, start: 1, refusals: 2 ** 40, attempts: 1 };
  await tx.trafficSum.create({ data: { ...sum, watch: "", requests: 2 ** 52 } });
  await tx.topSum.create({ data: { ...sum, kind: "path", name: AWKWARD } });
  await tx.nearLimit.create({
    data: { key: "k", siteId, watch: "w", ip: "", attempts: 2, share: 2 / 3, at: 1, expiresAt: 2 ** 42 },
  });
}

async function open(dataDir: string, databaseUrl?: string) {
  const driver = await openDatabase({ dataDir, databaseUrl, deadline: 30_000 });
  onTestFinished(() => driver.close());
  return driver;
}

async function rowsOf(client: Client, model: string) {
  const rows: object[] = await client[model[0]!.toLowerCase() + model.slice(1)].findMany();
  const sorted = (_: string, value: unknown) =>
    typeof value === "bigint"
      ? String(value)
      : value?.constructor === Object
        ? Object.fromEntries(Object.entries(value).sort())
        : value;
  return rows.map((row) => JSON.stringify(row, sorted)).sort();
}

describe("doorward copy", () => {
  test("copies every model and every counter, and refuses to do so twice", async () => {
    const { settings, run, start } = await installationForTest();
    const key = (await run(["key", "create", "k", "--role", "admin"], SQLITE)).stdout.trim();
    const source = await open(settings.DOORWARD_DATA_DIR);
    const deletedId = await source.write(fill);
    // A database that has only been looked at is still empty.
    expect((await run(["doctor"])).code).toBe(0);

    expect(await run(["copy"])).toMatchObject({ code: 0, stdout: expect.stringMatching(/^Copied \d+ rows/) });
    const target = await open("", settings.DOORWARD_DATABASE_URL);
    for (const model of Object.keys(Prisma.ModelName)) {
      const rows = await rowsOf(source.reader, model);
      expect(rows.length, `${model} needs a row in this test`).toBeGreaterThan(0);
      expect(await rowsOf(target.reader, model), model).toEqual(rows);
    }

    const api = apiOf(await start(), key);
    expect(await api.gate("192.0.2.1")).toBe(403);
    expect((await api.block("192.0.2.2")).json.id).toBe(String(deletedId + 1));
    expect(await run(["copy"])).toMatchObject({ code: 1, stderr: expect.stringContaining("not empty") });
    expect(await target.reader.spamReport.count()).toBe(2);
  });

  test("leaves nothing behind when a row cannot be copied", async () => {
    const { settings, run } = await installationForTest();
    expect(await run(["copy"])).toMatchObject({ code: 1, stderr: expect.stringContaining("no database at") });
    expect(await run(["copy"], SQLITE)).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("is required"),
    });

    await run(["block", "192.0.2.1"], SQLITE);
    const source = await open(settings.DOORWARD_DATA_DIR);
    await source.write((tx) => tx.setting.create({ data: { name: "made up", value: "\0" } }));
    expect(await run(["copy"])).toMatchObject({
      code: 1,
      stderr: expect.stringContaining("Cannot copy Setting"),
    });
    const tables = "SELECT tablename FROM pg_tables WHERE schemaname = 'public'";
    expect(await query(settings.DOORWARD_DATABASE_URL, tables)).toEqual([]);
  });
});
