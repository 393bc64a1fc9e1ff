// What the tests of several instances, faults and operations share.
import { expect, onTestFinished } from "vitest";
import { createInstallation, type Instance } from "./installation";
import { eventually } from "./processes";
import { startRelay } from "./relay";

export const onPostgres = process.env.TEST_DATABASE === "postgresql";

export async function installationForTest(options?: Parameters<typeof createInstallation>[0]) {
  const installation = await createInstallation(options);
  onTestFinished(() => installation.remove());
  return installation;
}

/** A relay in front of the server that `url` names, and the URL that leads through it. */
export async function relayTo(url: string) {
  const through = new URL(url);
  const relay = await startRelay(Number(through.port));
  onTestFinished(() => relay.close());
  through.port = String(relay.port);
  return { ...relay, url: through.href };
}

/** The API of one instance, as the holder of `key` uses it. */
export function apiOf({ request }: Instance, key: string) {
  const gate = (ip: string, watch?: string) =>
    request("/api/v1/gate", {
      key,
      headers: { "x-forwarded-for": ip, ...(watch && { "x-doorward-watch": watch }) },
    });
  const health = () => request("/api/health");
  return {
    health,
    cast: (ip: string, more = {}) => request("/api/v1/attempts", { key, json: { ip, ...more } }),
    block: (ip: string) => request("/api/v1/spam-reports", { key, json: { ip } }),
    clear: (id: string) => request(`/api/v1/spam-reports/${id}`, { key, method: "DELETE" }),
    list: (query = "") => request(`/api/v1/spam-reports?${query}`, { key }),
    metrics: async () => (await request("/metrics", { key })).text,
    gate: async (ip: string, watch?: string) => (await gate(ip, watch)).status,
    gateComesTo: (status: number, ip: string) =>
      eventually(async () => expect((await gate(ip)).status).toBe(status)),
    recovers: () =>
      eventually(async () => expect((await health()).json).toEqual({ status: "ok", problems: [] })),
    complainsOf: (part: string) =>
      eventually(async () => {
        const { status, json } = await health();
        expect(status).toBe(503);
        expect(json.problems).toContainEqual({ part, message: expect.stringContaining("does not answer") });
      }),
  };
}

/** The nth of millions of made-up addresses. */
export const nthAddress = (n: number) => `10.${(n >> 16) & 255}.${(n >> 8) & 255}.${n & 255}`;
