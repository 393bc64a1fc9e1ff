import { expect, onTestFinished, test } from "vitest";
import { parseInput } from "@/lib/config/fields";
import { transaction } from "@/lib/db";
import { deactivateUser } from "@/lib/identity/users/activation";
import { revokeRole } from "@/lib/identity/users/grants";
import { sendOutbox } from "@/lib/notify/send-outbox";
import { createWatch, setWatch, setWatchInput, updateWatch } from "@/lib/spam/watches/set-watch";
import { castTimes, operator, watch } from "../../support/in-process";
import { startSmtp } from "../../support/smtp";
import { openSites, outcomeOf, person, role } from "../identity/people";

const limits = { limit: 1, window: "1m" };

test("only someone who may read addresses adds a recipient", async () => {
  await openSites();
  await role("tuner", ["reports.read", "watches.manage"]);
  const { auth } = await person("tuner", "tuner", "moderator@blog");
  await watch("default", { ...limits, recipients: "a@example.com,b@example.com" });
  const write = (operation, name: string, recipients?: string, site?: string) =>
    outcomeOf(operation(auth, parseInput(setWatchInput, { name, site, recipients, ...limits })));

  expect(await write(createWatch, "fresh", "alias@example.org")).toBe("missing_permission");
  for (const operation of [setWatch, updateWatch])
    expect(await write(operation, "default", "a@example.com,alias@example.org")).toBe("missing_permission");
  for (const recipients of [undefined, "b@example.com,a@example.com", "a@example.com", ""])
    expect(await write(updateWatch, "default", recipients)).toBe("done");
  expect(await write(updateWatch, "default", "alias@example.org", "blog")).toBe("done");
});

test("a recipient with an account is mailed no more of an address than it may read when the mail goes", async () => {
  const smtp = await startSmtp();
  onTestFinished(smtp.stop);
  const names = ["outsider", "moderator", "viewer", "viewer+tag", "elsewhere", "demoted", "gone", "sso"];
  const DOORWARD_ADMIN_EMAILS = names.map((name) => `${name}@example.com`).join();
  await openSites({ env: { DOORWARD_SMTP_URL: smtp.url, DOORWARD_ADMIN_EMAILS } });
  await person("moderator", "moderator@default");
  await person("viewer", "viewer");
  await person("elsewhere", "admin@shop");
  const [demoted, gone] = [await person("demoted", "moderator"), await person("gone", "moderator")];
  const sso = { issuer: "made up", claimedEmail: "SSO@example.com", providerRoles: ["viewer"] };
  await transaction((tx) => tx.user.create({ data: sso }));
  await watch("default", limits);
  await castTimes(2, "203.0.113.7");
  await revokeRole(operator, { id: demoted.id, role: "moderator" });
  await deactivateUser(operator, gone);
  await sendOutbox(new AbortController().signal);

  const shown = (text: string) =>
    smtp.messages.filter(({ raw }) => raw.includes(text)).map(({ to }) => to[0]!.split("@")[0]);
  expect(shown("203.0.113.7").sort()).toEqual(["moderator", "outsider"]);
  expect(shown("203.0.113.0/24").sort()).toEqual(names.slice(2).sort());
});
