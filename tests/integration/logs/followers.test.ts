import { expect, test } from "vitest";
import { transaction } from "@/lib/db";
import { countEvents, eventsInput } from "@/lib/spam/events/count-events";
import { followerWarnings, forgetFollower, listFollowers } from "@/lib/spam/followers/followers";
import { actingAs, openDoorward, operator } from "../../support/in-process";

const SITE = { siteId: "default" };
const report = (more = {}, auth = operator) =>
  countEvents(
    auth,
    eventsInput.parse({
      events: [],
      follower: { host: "web", source: "/var/log/a.log", lines: 2, unreadable: 0, events: 1, ...more },
    }),
  );
const warnings = async () => (await followerWarnings()).map(({ message }) => message);

test("a follower is listed with its last line's time, and warned of while it is in trouble", async () => {
  await openDoorward();
  await expect(report({}, actingAs("viewer"))).rejects.toMatchObject({ name: "NotAuthorizedError" });
  const lastLineAt = new Date(Date.now() - 1000);
  await report({ lastLineAt: lastLineAt.toISOString() });
  await report({ lines: 0 });
  const [follower, ...others] = await listFollowers(operator, SITE);
  expect([follower, others, await warnings()]).toMatchObject([
    { host: "web", lastLineAt, trouble: null },
    [],
    [],
  ]);

  await report({ unreadable: 2 });
  expect(await warnings()).toEqual([expect.stringContaining("understands none")]);
  await report({ lastLineAt: "2020-01-01T00:00:00Z" });
  expect(await warnings()).toEqual([expect.stringContaining("no line for a day")]);
  await transaction((tx) => tx.follower.updateMany({ data: { seenAt: new Date(Date.now() - 301_000) } }));
  expect(await warnings()).toEqual([expect.stringContaining("/var/log/a.log on web has been silent")]);
  await forgetFollower(operator, { id: follower!.id });
  expect(await warnings()).toEqual([]);
});
