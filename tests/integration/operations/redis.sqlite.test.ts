import { once } from "node:events";
import { type AddressInfo, connect, createServer } from "node:net";
import { Redis } from "ioredis";
import { describe, expect, onTestFinished, test } from "vitest";
import { checkRedis } from "@/lib/server/doctor/checks";
import { checkHealth } from "@/lib/spam/health";
import { makeCertificate } from "../../support/certificate";
import { cast, openDoorward } from "../../support/in-process";
import { freePort } from "../../support/processes";
import { redisServer, startRedis } from "../../support/redis";
import { installationForTest } from "../../support/scenario";

async function countingInRedis(rules = "+@all") {
  const redis = await startRedis();
  const admin = new Redis(redis.url);
  onTestFinished(async () => {
    admin.disconnect();
    await redis.stop();
  });
  await admin.call("ACL", "SETUSER", "doorward", "on", ">made-up", "~doorward:*", ...rules.split(" "));
  const url = redis.url.replace("//", "//doorward:made-up@");
  await openDoorward({ env: { DOORWARD_ATTEMPT_STORE: "redis", DOORWARD_REDIS_URL: url } });
  return admin;
}

const problems = async () => (await checkHealth()).problems.map(({ message }) => message).join();

describe.runIf(redisServer)("Redis", () => {
  test("at its maxmemory is an outage, takes no more, and recovers", async () => {
    const admin = await countingInRedis();
    await admin.config("SET", "maxmemory", "1");
    expect(await cast("203.0.113.7")).toMatchObject({ degraded: true });
    expect(await admin.dbsize()).toBe(0);
    expect(await problems()).toContain("is out of memory");
    await admin.config("SET", "maxmemory", "0");
    expect(await problems()).toBe("");
    expect(await cast("203.0.113.7")).toEqual({ blocked: false, filed: false, remaining: 9 });
  });

  test.for(["zadd", "pexpire", "zrange", "unlink"])("without %s fails doctor and health", async (command) => {
    await countingInRedis(`+@all -${command}`);
    expect(await checkRedis()).toMatchObject({ status: "fail" });
    expect(await problems()).toContain("refuses a command");
  });

  test("works with the rules that the manual gives, and a probe leaves nothing", async () => {
    const admin = await countingInRedis("+@scripting +@read +@write +info");
    expect(await checkRedis()).toMatchObject({ status: "ok" });
    expect(await problems()).toBe("");
    expect(await admin.dbsize()).toBe(0);
  });

  test("over TLS is sent the server's name, and its certificate is checked", async () => {
    const { folder, run } = await installationForTest({ env: { DOORWARD_ATTEMPT_STORE: "redis" } });
    const { cert, key } = makeCertificate(folder);
    const port = await freePort();
    const tls = { port, "cert-file": cert, "key-file": key, "auth-clients": "no" };
    const redis = await startRedis(
      Object.entries(tls).flatMap(([name, value]) => [`--tls-${name}`, `${value}`]),
    );
    // Like a hosted service's router, it reads the name in the handshake's first message.
    const router = createServer((inbound) => {
      inbound.on("error", () => undefined);
      inbound.once("data", (hello) => {
        if (!hello.includes("localhost")) return void inbound.destroy();
        const outbound = connect(port, "127.0.0.1").on("error", () => undefined);
        outbound.write(hello);
        inbound.pipe(outbound).pipe(inbound);
      });
    }).listen(0, "127.0.0.1");
    await once(router, "listening");
    onTestFinished(async () => {
      router.close();
      await redis.stop();
    });

    const env = { DOORWARD_REDIS_URL: `rediss://localhost:${(router.address() as AddressInfo).port}` };
    const trusting = await run(["doctor"], { env: { ...env, NODE_EXTRA_CA_CERTS: cert } });
    expect(trusting.stdout).toMatch(/^ok +redis/m);
    expect((await run(["doctor"], { env })).stdout).toMatch(/^fail +redis.*cert/m);
  });
});
