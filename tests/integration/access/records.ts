// A fresh record for each call, so that what one role did is not in the way of the next.
import { randomUUID } from "node:crypto";
import { TOTP } from "otpauth";
import { parseNetwork } from "@/lib/address";
import { transaction } from "@/lib/db";
import { newTotpSecret } from "@/lib/identity/second-factor/totp";
import { addressColumns } from "@/lib/spam/reports/rows";
import { PASSWORD } from "../../support/installation";

let count = 0;
export const newName = () => `n${++count}`;
export const newAddress = () => `2001:db8:${(++count).toString(16)}::1`;

/** Stands in every record, so that a refusal can be searched for it. */
export const SECRET = "protected-text";

const idOf = async (created: Promise<{ id: number | string }>) => String((await created).id);

export const newReport = (siteId: string, more = {}) =>
  idOf(
    transaction((tx) =>
      tx.spamReport.create({
        data: {
          siteId,
          watch: "manual",
          source: "manual",
          reason: SECRET,
          ...addressColumns(parseNetwork(newAddress())!),
          ...more,
        },
      }),
    ),
  );

export async function newAppeal(siteId: string) {
  const reportId = Number(await newReport(siteId));
  return idOf(
    transaction((tx) => tx.appeal.create({ data: { reportId, ip: "192.0.2.1", message: SECRET } })),
  );
}

export async function newPass(siteId: string) {
  const { ip, rangeKey } = addressColumns(parseNetwork("192.0.2.1")!);
  const data = { siteId, ip, rangeKey, reportId: Number(await newReport(siteId)), createdBy: SECRET };
  return idOf(transaction((tx) => tx.pass.create({ data })));
}

export const newAllowRule = (siteId: string) =>
  idOf(
    transaction((tx) =>
      tx.allowRule.create({ data: { siteId, ip: newAddress(), note: SECRET, createdBy: "test" } }),
    ),
  );

export const newImport = (siteId: string) =>
  idOf(
    transaction((tx) =>
      tx.importBatch.create({
        data: { siteId, fileName: SECRET, format: "plain", status: "done", createdBy: "test" },
      }),
    ),
  );

export const newKey = (siteId: string) =>
  idOf(
    transaction((tx) =>
      tx.apiKey.create({
        data: {
          siteId,
          name: SECRET,
          prefix: newName(),
          hash: randomUUID(),
          roleName: "client",
          createdBy: "test",
        },
      }),
    ),
  );

export const newUser = (siteId: string, active = true) =>
  idOf(
    transaction((tx) =>
      tx.user.create({
        data: {
          email: `${SECRET}-${newName()}@example.com`,
          active,
          grants: { create: { siteId, roleName: "viewer" } },
        },
      }),
    ),
  );

export const newOffer = async (siteId: string, userId?: string) => {
  const data = {
    siteId,
    userId: userId ?? (await newUser(siteId)),
    roleName: await newRole(),
    offeredBy: SECRET,
  };
  return idOf(transaction((tx) => tx.roleOffer.create({ data })));
};

export const newWatch = async (siteId: string) =>
  (
    await transaction((tx) =>
      tx.watch.create({ data: { siteId, name: newName(), limit: 1, windowSeconds: 1 } }),
    )
  ).name;

export async function newFollower(siteId: string) {
  const status = {
    host: "web",
    source: "a.log",
    lines: 0,
    unreadable: 0,
    events: 0,
    ended: true,
    seenAt: new Date(),
  };
  return (await transaction((tx) => tx.follower.create({ data: { id: newName(), siteId, ...status } }))).id;
}

export async function newEnforcer(siteId: string) {
  const data = {
    id: newName(),
    siteId,
    kind: "script",
    caller: "key a",
    ip: "192.0.2.1",
    userAgent: "",
    seenAt: new Date(),
  };
  return (await transaction((tx) => tx.enforcer.create({ data }))).id;
}

export const newRole = async () =>
  (await transaction((tx) => tx.role.create({ data: { name: newName() } }))).name;

/** Gives the user a second factor, and gives what proves that the account is theirs. */
export async function newProof(userId?: string) {
  const secret = newTotpSecret();
  if (userId) {
    const data = { userId, secret, lastStep: 0 };
    await transaction((tx) => tx.secondFactor.upsert({ where: { userId }, create: data, update: data }));
  }
  return { current: PASSWORD, code: new TOTP({ secret }).generate() };
}

export async function newEnrolment(userId = "") {
  const secret = newTotpSecret();
  const data = { newFactor: secret, newFactorEnds: new Date(Date.now() + 60_000) };
  await transaction((tx) => tx.session.updateMany({ where: { userId }, data }));
  return { code: new TOTP({ secret }).generate() };
}
