import { expect, onTestFinished, test } from "vitest";
import { cast, openDoorward, watch } from "../../support/in-process";
import { eventually } from "../../support/processes";
import { redisServer, startRedis } from "../../support/redis";
import { post, times } from "./posting";

test.runIf(redisServer)(
  "what Redis counts after its deadline is not counted again with the batch",
  async () => {
    const redis = await startRedis();
    onTestFinished(async () => void (await redis.stop()));
    const env = { DOORWARD_ATTEMPT_STORE: "redis", DOORWARD_REDIS_URL: redis.url, DOORWARD_DEADLINE: "1s" };
    await openDoorward({ env });
    await watch("default", { limit: 10, window: "1h", on: "ssh" });
    await eventually(async () => expect(await cast("192.0.2.2")).not.toHaveProperty("degraded"));
    const send = () =>
      post(
        times(3, () => ({ kind: "ssh", ip: "192.0.2.1" })),
        { batch: "a" },
      );

    redis.signal("SIGSTOP");
    await expect(send()).rejects.toMatchObject({ status: 503 });
    redis.signal("SIGCONT");
    await eventually(send);
    expect(await cast("192.0.2.1")).toMatchObject({ remaining: 6 });
  },
);
