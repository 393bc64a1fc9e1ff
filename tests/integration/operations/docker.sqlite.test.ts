import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test } from "vitest";
import { redisServer, startRedis } from "../../support/redis";
import { apiOf, installationForTest } from "../../support/scenario";

const read = (name: string) => readFileSync(resolve(import.meta.dirname, "../../..", name), "utf8");
const dockerfile = read("Dockerfile");

test.runIf(redisServer)(
  "the health check passes a well and a degraded instance, and fails none",
  async () => {
    const redis = await startRedis();
    const env = { DOORWARD_ATTEMPT_STORE: "redis", DOORWARD_REDIS_URL: redis.url };
    const server = await (await installationForTest({ env })).start();
    const [, ...args] = JSON.parse(/HEALTHCHECK[^]*?CMD (.*)/.exec(dockerfile)![1]!) as string[];
    const aimed = args.map((arg) => arg.replace("http://127.0.0.1:3000", server.url));
    expect(aimed.join()).toContain(server.url);
    const check = () => new Promise((done) => execFile(process.execPath, aimed).on("exit", done));

    const well = await check();
    await redis.stop();
    await apiOf(server, "").complainsOf("attempts");
    const degraded = await check();
    await server.stop();
    expect([well, degraded, await check()]).toEqual([0, 0, 1]);
  },
);

test("commands run in a folder that the image's user owns", () => {
  const folder = [...dockerfile.matchAll(/^WORKDIR (.*)/gm)].at(-1)![1];
  expect(dockerfile).toMatch(new RegExp(`install -d -o node .* ${folder}$`, "m"));
});

test("compose trusts its bridge's gateway, and publishes on loopback alone", () => {
  const compose = read("compose.yaml");
  const gateway = /gateway: (.*)/.exec(compose)?.[1];
  expect(compose).toContain(`DOORWARD_TRUSTED_PROXIES:-${gateway}}`);
  expect(compose.match(/- \S*\d+:\d+$/gm)).toEqual(["- 127.0.0.1:3000:3000"]);
});
