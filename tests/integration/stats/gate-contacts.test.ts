import { afterEach, expect, test, vi } from "vitest";
import { parseAddress, resolveClient } from "@/lib/address";
import { settings } from "@/lib/config/settings";
import { db, transaction } from "@/lib/db";
import { knownKey } from "@/lib/identity/authenticate";
import { createKey } from "@/lib/identity/keys/create-key";
import { gateContactOf, noteGateContact, saveGateContacts } from "@/lib/identity/keys/gate-contacts";
import { createSite } from "@/lib/sites/create-site";
import { authorizerFor, NO_ORIGIN } from "@/policies";
import { actingAs, openDoorward, operator } from "../../support/in-process";

afterEach(() => void vi.useRealTimers());

async function gateKey(env = {}) {
  await openDoorward({ env: { DOORWARD_TRUSTED_PROXIES: "198.51.100.0/24", ...env } });
  const key = await createKey(operator, { name: "proxy", role: "client", site: "default" });
  const { auth, subject } = knownKey({ "x-doorward-key": key })!;
  const ask = async (forwardedFor?: string) => {
    const visitor = resolveClient(parseAddress("127.0.0.1")!, forwardedFor, settings().trustedProxies, true);
    noteGateContact(auth, "default", visitor, forwardedFor, Date.now());
    await saveGateContacts();
    return gateContactOf(operator, subject);
  };
  return { id: subject.id, ask };
}

test("a key's last request says what the gate saw, and what is wrong with it", async () => {
  const { id, ask } = await gateKey();
  expect(await gateContactOf(operator, { id })).toBeNull();
  for (const [header, visitor, problem] of [
    ["203.0.113.7, 198.51.100.1", "203.0.113.7", null],
    [undefined, null, "missing"],
    ["198.51.100.2, 198.51.100.1", "198.51.100.2", "trusted"],
    ["unknown", null, "missing"],
    ["127.0.0.2", "127.0.0.2", "loopback"],
    ["10.1.2.3", "10.1.2.3", "private"],
  ] as const)
    expect(await ask(header)).toEqual({ at: expect.any(Date), visitor, problem });
});

test("a private address is a visitor's where the settings say so", async () => {
  const { ask } = await gateKey({ DOORWARD_COUNT_PRIVATE: "true" });
  expect(await ask("10.1.2.3")).toMatchObject({ problem: null });
});

test("later requests are stored every few seconds, and never over another instance's newer one", async () => {
  const { ask } = await gateKey();
  vi.useFakeTimers({ toFake: ["Date"] });
  await ask("203.0.113.1");
  vi.setSystemTime(Date.now() + 1000);
  expect(await ask("203.0.113.2")).toMatchObject({ visitor: "203.0.113.1" });
  vi.setSystemTime(Date.now() + 5000);
  expect(await ask("203.0.113.3")).toMatchObject({ visitor: "203.0.113.3", at: new Date() });
  vi.setSystemTime(Date.now() + 5000);
  await transaction((tx) => tx.gateContact.updateMany({ data: { at: new Date(Date.now() + 1) } }));
  await ask("203.0.113.4");
  expect(await db().gateContact.findFirst()).toMatchObject({ visitor: "203.0.113.3" });
});

test("only those who manage the key read it, masked unless they may read addresses", async () => {
  const { id, ask } = await gateKey();
  await createSite(operator, { slug: "shop" });
  await ask("203.0.113.7");
  await expect(gateContactOf(actingAs("moderator"), { id })).rejects.toThrow(/keys\.manage/);
  await expect(gateContactOf(actingAs("admin", "shop"), { id })).rejects.toThrow("no such key");
  const roles = [{ role: "keys", siteId: null, permissions: ["keys.manage"] as const }];
  const subject = { kind: "user", id: "keys", label: "keys", siteId: null, roles } as const;
  expect(await gateContactOf(authorizerFor({ subject, origin: NO_ORIGIN }), { id })).toMatchObject({
    visitor: "203.0.113.0/24",
  });
});
