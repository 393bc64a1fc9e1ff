import { expect, test } from "vitest";
import { parseAddress } from "@/lib/address";
import { db } from "@/lib/db";
import { signInWithPassword } from "@/lib/identity/sign-in/sign-in-with-password";
import { createUser } from "@/lib/identity/users/create-user";
import { NO_ORIGIN } from "@/policies";
import { openDoorward, operator } from "../../support/in-process";

test("of 40 wrong passwords at once a few are checked, and the rest are turned away uncounted", async () => {
  await openDoorward();
  const account = { email: "boss@example.com", password: "a made-up password" };
  await createUser(operator, { ...account, role: "admin" });
  const signIn = (host: number, password: string) =>
    signInWithPassword(
      { ...account, password },
      { address: parseAddress(`203.0.113.${host}`)!, isProxy: false },
      NO_ORIGIN,
    );

  const results = await Promise.all(Array.from({ length: 40 }, (_, host) => signIn(host, "wrong")));
  const count = (result: string) => results.filter((one) => one === result).length;
  expect(count("busy")).toBeGreaterThanOrEqual(20);
  expect(count("wrong")).toBe(40 - count("busy"));
  expect(await db().attempt.count()).toBe(count("wrong"));
  expect(await signIn(39, account.password)).toHaveProperty("sessionId");
}, 120_000);
