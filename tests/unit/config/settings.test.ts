import { expect, test } from "vitest";
import { formatDuration, parseDuration } from "@/lib/config/duration";
import { readSettings } from "@/lib/config/settings";
import { returnPath } from "@/lib/identity/sign-in/return-path";

test("no setting is needed, an empty one is unset, and a host's own are not read", () => {
  expect(readSettings({})).toMatchObject({
    dataDir: "./data",
    attemptStore: "database",
    trustedProxies: [],
    oidcAudience: "doorward",
    oidcLeeway: 60_000,
  });
  expect(readSettings({ DOORWARD_URL: " ", DATABASE_URL: "postgres://host/app" })).toEqual(readSettings({}));
});

test("lists, maps and durations are read", () => {
  expect(
    readSettings({
      DOORWARD_ADMIN_EMAILS: "A@example.com, b@example.com",
      DOORWARD_OIDC_ROLE_MAP: "ops=admin, all = viewer",
      DOORWARD_OIDC_LEEWAY: "5",
    }),
  ).toMatchObject({
    adminEmails: ["a@example.com", "b@example.com"],
    oidcRoleMap: [
      ["ops", "admin"],
      ["all", "viewer"],
    ],
    oidcLeeway: 5000,
  });
});

test.each([
  ["DOORWARD_DATABASE_URL", "mysql://user:hunter2@host/db"],
  ["DOORWARD_REDIS_URL", "hunter2"],
  ["DOORWARD_ATTEMPT_STORE", "disk"],
  ["DOORWARD_URL", "https://example.com/doorward"],
  ["DOORWARD_URL", "hunter2"],
  ["DOORWARD_URL", "ftp://user:hunter2@example.com"],
  ["DOORWARD_SECRET", "hunter2"],
  ["DOORWARD_TRUSTED_PROXIES", "10.0.0.1,proxy"],
  ["DOORWARD_ADMIN_EMAILS", "nobody"],
  ["DOORWARD_OIDC_DISCOVERY_URL", "http://id.example.com/"],
  ["DOORWARD_OIDC_ROLE_MAP", "admin"],
  ["DOORWARD_OIDC_ROLE_MAP", "staff=viewer,staff=client"],
  ["DOORWARD_SMTP_URL", "smtp://"],
  ["DOORWARD_REDIS_URL", "redis://"],
  ["DOORWARD_MAIL_FROM", "Doorward"],
  ["DOORWARD_MAIL_FROM", "Doorward\nBcc: a@example.com <b@example.com>"],
  ["DOORWARD_IPV6_PREFIX", "129"],
])("a bad %s is named, and no secret is repeated", (name, value) => {
  expect(() => readSettings({ [name]: value })).toThrow(new RegExp(`^${name}: (?!.*hunter2)`));
});

test("a sender may have a name, and the leeway may be none", () => {
  const mailFrom = "Doorward <doorward@localhost>";
  expect(readSettings({ DOORWARD_MAIL_FROM: mailFrom, DOORWARD_OIDC_LEEWAY: "0s" })).toMatchObject({
    mailFrom,
    oidcLeeway: 0,
  });
});

test("a setting that needs another names it", () => {
  expect(() => readSettings({ DOORWARD_ATTEMPT_STORE: "redis" })).toThrow("DOORWARD_REDIS_URL: is required");
});

test.each([
  ["90s", 90_000],
  ["15m", 900_000],
  ["1h30m", 5_400_000],
  ["30d", 2_592_000_000],
])("%s is a duration", (text, ms) => {
  expect([parseDuration(text), parseDuration(formatDuration(ms))]).toEqual([ms, ms]);
});

test.each(["", "60", "0s", "-1m", "1.5h", "1M", "5ms", "99999d"])("%j is no duration", (text) => {
  expect(parseDuration(text)).toBeNull();
});

test.each([
  "https://example.com/",
  "//example.com",
  "/\\example.com",
  "/.//example.com",
  "/\t/example.com",
  "javascript:alert(1)",
  ["/a"],
  undefined,
])("the return address %j does not leave this origin", (asked) =>
  expect(returnPath(asked)).toBe("/spam-reports"),
);
