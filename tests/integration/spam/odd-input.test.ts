import { expect, test } from "vitest";
import { audit } from "@/lib/audit/record";
import { db, transaction } from "@/lib/db";
import { currentWarnings } from "@/lib/runtime/warnings";
import { cast, openDoorward, operator, watch } from "../../support/in-process";
import { evidenceOf } from "../events/posting";

test("a cast counts although fields of the application's own share a name with an event's", async () => {
  await openDoorward();
  await watch("default", { limit: 1, window: "1h" });
  const own = { status: "failed", user: { id: 7 }, at: 1_700_000_000, path: "/login" };
  expect(await cast("192.0.2.1", own)).toMatchObject({ remaining: 0 });
  expect(await cast("192.0.2.1", own)).toMatchObject({ filed: true });
  const kept = { kind: "cast", ip: "192.0.2.1", at: expect.any(String), path: "/login" };
  expect(await evidenceOf("192.0.2.1")).toEqual([kept, kept]);
  expect(currentWarnings().map(({ message }) => message)).toContainEqual(
    expect.stringContaining("user: must be text"),
  );
});

test("text that a database refuses does not fail the change that is audited", async () => {
  await openDoorward();
  const [given, kept] = ["a\0b\ud800c\\u0000\\\udc00😀", "a\uFFFDb\uFFFDc\\u0000\\\uFFFD😀"];
  await transaction((tx) =>
    audit(tx, operator.context, { action: "odd", target: given, details: { given } }),
  );
  expect(await db().auditEvent.findFirst({ where: { action: "odd" } })).toMatchObject({
    target: kept,
    details: { given: kept },
  });
});
