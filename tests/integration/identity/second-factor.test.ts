import { scryptSync } from "node:crypto";
import { URI } from "otpauth";
import { afterAll, beforeAll, expect, test } from "vitest";
import { db, transaction } from "@/lib/db";
import { issuePasswordLink } from "@/lib/identity/users/access-links";
import { resetSecondFactor } from "@/lib/identity/second-factor/manage";
import { spendCode } from "@/lib/identity/second-factor/spend-code";
import { type Close, openCore } from "@/lib/server/open-core";
import { authorizerFor, NO_ORIGIN } from "@/policies";
import { ALL_PERMISSIONS } from "@/policies/permissions";
import { callAction } from "../../support/actions";
import { signInOverHttp } from "../../support/http";
import { operator } from "../../support/in-process";
import { createInstallation, type Installation, type Instance, PASSWORD } from "../../support/installation";
import { ACTIONS, DASHBOARD_ROUTES, PAGES } from "../access/table";

let installation: Installation;
/** Two instances of one installation. Only `strict` requires a second factor. */
let lax: Instance;
let strict: Instance;
let close: Close;

beforeAll(async () => {
  // The hook hands out a role, which must not open anything before enrolment.
  const config = `export default { authorize: ({ user }) => (user ? ["admin"] : false) };`;
  installation = await createInstallation({ config });
  close = await openCore({ ...installation.settings, DOORWARD_LOG_LEVEL: "silent" }, {});
  [lax, strict] = await Promise.all([
    installation.start(),
    installation.start({ env: { DOORWARD_REQUIRE_SECOND_FACTOR: "true" } }),
  ]);
});

afterAll(async () => {
  await close();
  await installation.remove();
});

/** A hash names its own cost, and these tests give the password some sixty times. */
const CHEAP_HASH = `scrypt$2$1$1$$${scryptSync(PASSWORD, "", 32, { N: 2, r: 1, p: 1 }).toString("base64url")}`;
let users = 1;

/** An admin with an address of their own, signed in. */
async function newUser() {
  const from = `127.0.0.${++users}`;
  const email = `user${users}@example.com`;
  const data = { email, passwordHash: CHEAP_HASH, grants: { create: { roleName: "admin" } } };
  const { id } = await transaction((tx) => tx.user.create({ data }));
  const signIn = (code = "", { on = lax, password = PASSWORD, address = from } = {}) =>
    signInOverHttp(on.url, email, password, { code, from: address });
  const headers = { cookie: (await signIn()).cookie! };
  const act = (name: string, input: object, on = lax) => callAction(on.url, name, input, { headers, from });

  async function enrol(proof = {}, on = lax) {
    const { data } = await act("startEnrolmentAction", { current: PASSWORD, ...proof }, on);
    const app = URI.parse(data.uri);
    const now = Date.now();
    const code = (steps = 0) => app.generate({ timestamp: now + steps * 30_000 });
    const recovery: string[] = (await act("confirmEnrolmentAction", { code: code() }, on)).data;
    return { code, recovery };
  }
  return { id, email, from, headers, signIn, act, enrol };
}

const opens = async (cookie: string | undefined, on = lax) =>
  (await on.request("/account", { headers: { cookie: cookie ?? "" } })).status === 200;

test("once enrolled, a password needs a fresh code, and other sign-ins have ended", async () => {
  const { id, signIn, enrol, headers } = await newUser();
  const elsewhere = (await signIn()).cookie;
  const { code, recovery } = await enrol();
  expect([await opens(headers.cookie), await opens(elsewhere)]).toEqual([true, false]);

  expect(await signIn()).toMatchObject({ cookie: undefined, error: "CodeRequired" });
  for (const stale of [code(0), code(-1), code(5)])
    expect(await signIn(stale)).toMatchObject({ cookie: undefined, error: "WrongCode" });
  // A wrong password tells nothing of the factor, and spends no code.
  expect((await signIn(code(1), { password: "wrong" })).error).toBe("CredentialsSignin");
  expect(await opens((await signIn(code(1).replace(/^.../, "$& "))).cookie)).toBe(true);
  expect(await opens((await signIn(recovery[0]!.toUpperCase())).cookie)).toBe(true);

  const events = await db().auditEvent.findMany({ where: { target: `user:${id}` }, orderBy: { id: "asc" } });
  expect(events.slice(-2).map(({ details }) => details)).toEqual([
    { method: "password and code" },
    { method: "password and recovery code" },
  ]);
  const stored = JSON.stringify([events, await db().recoveryCode.findMany()]);
  expect(recovery.filter((one) => stored.includes(one) || stored.includes(one.replaceAll("-", "")))).toEqual(
    [],
  );
});

test("a code that is sent at once to two instances, from several addresses, lets one in", async () => {
  const { signIn, enrol } = await newUser();
  const { code, recovery } = await enrol();
  for (const once of [code(1), recovery[0]]) {
    const answers = await Promise.all(
      [lax, strict, lax, strict].map((on, at) => signIn(once, { on, address: `127.0.1.${at + 1}` })),
    );
    expect(answers.map(({ error }) => error ?? "in").toSorted()).toEqual([
      ...Array(3).fill("WrongCode"),
      "in",
    ]);
  }
});

test("wrong codes count on the sign-in watch, at sign-in and as proof, and being asked for one does not", async () => {
  const { signIn, enrol, act, from } = await newUser();
  const { code } = await enrol();
  await signIn();
  for (let n = 0; n < 10; n++) expect((await signIn("wrong")).error).toBe("WrongCode");
  expect(await db().spamReport.count({ where: { ip: from } })).toBe(0);
  await act("removeSecondFactorAction", { current: PASSWORD, code: "wrong" });
  expect(await db().spamReport.count({ where: { ip: from, watch: "sign-in" } })).toBe(1);
  expect(await signIn(code(1))).toMatchObject({ cookie: undefined, error: "TooManyAttempts" });
});

test("twenty wrong codes from anywhere pause the app's codes, until a recovery code ends the pause", async () => {
  const { id, signIn, enrol } = await newUser();
  const { code, recovery } = await enrol();
  const spend = (given: string) => transaction((tx) => spendCode(tx, id, given));
  for (let n = 0; n < 20; n++) expect(await spend("wrong")).toBe("wrong_code");
  expect(await signIn(code(1))).toMatchObject({ cookie: undefined, error: "CodesPaused" });

  await transaction((tx) =>
    tx.secondFactor.update({ where: { userId: id }, data: { pausedUntil: new Date(0) } }),
  );
  expect([await spend("wrong"), await spend(code(1))]).toEqual(["wrong_code", "codes_paused"]);
  expect([(await signIn(recovery[0])).error, (await signIn(code(1))).error]).toEqual([null, null]);
});

test("a password link sets the password and leaves the factor", async () => {
  const { id, signIn, enrol } = await newUser();
  const { code } = await enrol();
  const token = (await issuePasswordLink(operator, { id })).split("=")[1];
  const password = "another made-up password";
  expect((await callAction(lax.url, "setPasswordAction", { token, password })).ok).toBe(true);
  expect(await signIn("", { password })).toMatchObject({ cookie: undefined, error: "CodeRequired" });
  expect(await opens((await signIn(code(1), { password })).cookie)).toBe(true);
});

test("each change asks for the password and a code", async () => {
  const { act, enrol, signIn } = await newUser();
  const first = await enrol();
  for (const name of ["startEnrolmentAction", "renewRecoveryCodesAction", "removeSecondFactorAction"]) {
    const refused = [
      await act(name, { current: "wrong", code: first.code(1) }),
      await act(name, { current: PASSWORD }),
    ];
    expect(refused.map(({ fields }) => Object.keys(fields))).toEqual([["current"], ["code"]]);
  }
  // The secret that was confirmed cannot be confirmed again for new recovery codes.
  expect((await act("confirmEnrolmentAction", { code: first.code(1) })).error).toBe("conflict");

  const second = await enrol({ code: first.recovery[0] });
  expect([(await signIn(first.code(1))).error, (await signIn(first.recovery[1])).error]).toEqual([
    "WrongCode",
    "WrongCode",
  ]);
  const renewed = (await act("renewRecoveryCodesAction", { current: PASSWORD, code: second.code(1) })).data;
  expect((await act("removeSecondFactorAction", { current: PASSWORD, code: second.recovery[0] })).ok).toBe(
    false,
  );
  expect((await act("removeSecondFactorAction", { current: PASSWORD, code: renewed[0] })).ok).toBe(true);
  expect((await signIn()).error).toBeNull();
});

test("a setup changes nothing until its own sign-in confirms it in time", async () => {
  const { id, act, signIn } = await newUser();
  const app = URI.parse((await act("startEnrolmentAction", { current: PASSWORD })).data.uri);
  const headers = { cookie: (await signIn()).cookie! };
  const fromAnother = await callAction(
    lax.url,
    "confirmEnrolmentAction",
    { code: app.generate() },
    { headers },
  );
  expect(fromAnother.error).toBe("conflict");
  expect((await act("confirmEnrolmentAction", { code: "wrong" })).fields).toHaveProperty("code");
  await transaction((tx) =>
    tx.session.updateMany({ where: { userId: id }, data: { newFactorEnds: new Date(0) } }),
  );
  expect((await act("confirmEnrolmentAction", { code: app.generate() })).error).toBe("conflict");
});

test("where it is required, every page, route and action but enrolment is shut until then", async () => {
  const { id, headers, act, enrol } = await newUser();
  const get = (path: string, method = "GET") =>
    strict.request(path.replace(/\[\w+\]/, "1"), { method, headers: { ...headers, origin: strict.url } });
  const open: string[] = [];
  for (const [path] of PAGES)
    if (!(await get(path)).headers.location?.startsWith("/second-factor?next=")) open.push(path);
  for (const [name] of DASHBOARD_ROUTES) {
    const [method, path] = name.split(" ");
    if (!(await get(path!, method)).text.includes("second_factor_required")) open.push(name);
  }
  for (const [name] of ACTIONS)
    if (!(await act(name, {}, strict)).message?.startsWith("Set up a second factor first")) open.push(name);
  expect(open).toEqual(["/second-factor", "startEnrolmentAction", "confirmEnrolmentAction"]);

  const { code } = await enrol({}, strict);
  expect(await opens(headers.cookie, strict)).toBe(true);
  const removal = await act("removeSecondFactorAction", { current: PASSWORD, code: code(1) }, strict);
  expect([removal.error, await db().secondFactor.count({ where: { userId: id } })]).toEqual(["forbidden", 1]);
});

test("only the command line resets a factor, which ends the user's sign-ins and links", async () => {
  const { id, email, headers, enrol, signIn } = await newUser();
  await enrol();
  await issuePasswordLink(operator, { id });
  const roles = [{ role: "admin", siteId: null, permissions: ALL_PERMISSIONS }];
  const subject = { kind: "user", id: "other", label: "other", siteId: null, roles } as const;
  await expect(resetSecondFactor(authorizerFor({ subject, origin: NO_ORIGIN }), { id })).rejects.toThrow(
    "Only the command line",
  );

  expect(await installation.cli("user", "reset-second-factor", email)).toContain(`second factor of ${email}`);
  const left = [
    db().accessLink.count({ where: { userId: id } }),
    db().recoveryCode.count({ where: { userId: id } }),
  ];
  expect([await opens(headers.cookie), await Promise.all(left)]).toEqual([false, [0, 0]]);
  expect((await signIn()).error).toBeNull();
  const again = await installation.run(["user", "reset-second-factor", email]);
  expect([again.code, again.stderr]).toEqual([1, expect.stringContaining("has no second factor")]);
});
