import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { db } from "@/lib/db";
import { createInstallation } from "../../support/installation";
import { eventually } from "../../support/processes";

/** Has a real server store what only a running one does. Whoever opens the sample may not call its loopback URLs. */
export async function serveTraffic(dataDir: string, site: string) {
  const outside = createServer((_, response) => response.end("192.0.2.66\n"));
  await once(outside.listen(0, "127.0.0.1"), "listening");
  const url = `http://127.0.0.1:${(outside.address() as AddressInfo).port}/`;
  const home = await createInstallation({
    env: { DOORWARD_DATA_DIR: dataDir, DOORWARD_OUTBOUND_ALLOW: "127.0.0.1" },
  });
  await home.cli("watch", "set", "ssh", "--site", site, "--preset", "ssh-guessing", "--limit", "2");
  await home.cli("list", "add", "made-up", url, "--site", site);
  await home.cli("let-in", "198.51.100.77", "--site", site);
  const key = await home.createKey("admin", site);
  const server = await home.start();
  async function call(path: string, options = {}) {
    const answer = await server.request(`/api/v1/${path}`, { key, ...options });
    assert.ok(answer.status < 300 || answer.json?.error === "blocked", answer.text);
    return answer.json;
  }

  const guess = (ip: string) => ({
    kind: "ssh",
    ip,
    user: "root",
    line: `Failed password for root from ${ip}`,
  });
  await call("events", {
    json: {
      batch: "1",
      events: ["203.0.113.20", "203.0.113.20", "203.0.113.20", "203.0.113.21"].map(guess),
      follower: { host: "made-up", source: "/var/log/auth.log", lines: 4, unreadable: 0, events: 4 },
    },
  });
  await call("gate", { headers: { "x-forwarded-for": "198.51.100.5", "x-forwarded-uri": "/login" } });
  await call("blocks");
  const { id } = await call("webhooks", { json: { url } });
  await call(`webhooks/${id}/test`, { method: "POST" });
  await eventually(async () => assert.ok((await db().topSum.count()) > 0));
  await server.stop();
  await home.remove();
  outside.close();
}
