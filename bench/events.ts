import assert from "node:assert/strict";
import { Agent, request } from "node:http";
import { json } from "node:stream/consumers";
import type { CastResult } from "@/lib/spam/cast-spam-report";
import { installation, nthAddress } from "./data";
import { afterwards, alternate, millisecondsOf, printRatio, type Row, type Side } from "./measure";
import { load, wrk, writeScript } from "./wrk";

const ATTEMPTS = 3000;
const IN_FLIGHT = 64;

async function filing(): Promise<void> {
  const home = await installation();
  await home.cli("watch", "set", "files", "--limit", "1", "--window", "1h");
  await home.cli("watch", "set", "counts", "--limit", "10", "--window", "1h");
  const headers = { "x-doorward-key": await home.createKey("client") };
  const { url } = await home.start();
  const agent = new Agent({ keepAlive: true });
  afterwards(() => agent.destroy());
  const cast = (body: object): Promise<CastResult> =>
    new Promise((resolve, reject) => {
      const sent = request(`${url}/api/v1/attempts`, { method: "POST", agent, headers }, (answer) =>
        resolve(json(answer) as Promise<CastResult>),
      );
      sent.on("error", reject).end(JSON.stringify(body));
    });

  let used = 0;
  const side =
    (watch: string): Side =>
    async () => {
      const ips = Array.from({ length: ATTEMPTS }, () => nthAddress(used++));
      const castAll = async (filed: boolean): Promise<void> => {
        const left = ips.values();
        const caller = async (): Promise<void> => {
          for (const ip of left)
            assert.deepEqual(
              { ...(await cast({ ip, watch })), remaining: 0 },
              { blocked: filed, filed, remaining: 0 },
            );
        };
        await Promise.all(Array.from({ length: IN_FLIGHT }, caller));
      };
      await castAll(false);
      return millisecondsOf(() => castAll(watch === "files"));
    };
  printRatio("time", await alternate(side("files"), side("counts"), 5), " ms", { atMost: 3 });
}

async function matching(): Promise<void> {
  const home = await installation();
  await home.cli("site", "create", "plain");
  const presets = ["login-guessing", "wordpress-guessing", "secrets", "path-traversal"];
  for (const preset of presets) await home.cli("watch", "set", preset, "--preset", preset);
  for (let n = presets.length; n < 20; n++) {
    const pick = [
      ["--path", `/area${n}/*`],
      ["--path", `*/tool${n}*.php`],
      ["--agent", `*scanner${n}*`],
    ][n % 3]!;
    await home.cli("watch", "set", `w${n}`, "--limit", "5", "--window", "1m", "--on", "gate", ...pick);
  }
  const keys = [await home.createKey("client", "default"), await home.createKey("client", "plain")];
  const { url } = await home.start();
  const visitors = Array.from({ length: 10_000 }, (_, n) => nthAddress(n));
  const side =
    (key: string): Side =>
    () => {
      const headers = {
        "x-doorward-key": key,
        "x-forwarded-method": "GET",
        "x-forwarded-host": "example.com",
        "x-forwarded-uri": "/articles/2026/a-made-up-title?page=2",
        "user-agent": "Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0",
      };
      return load(url, writeScript(home.folder, headers, visitors), false);
    };
  printRatio("204", await alternate(side(keys[0]!), side(keys[1]!), 9), "/s", { atLeast: 0.9 });
}

export const eventRows: Row[] = [
  {
    name: "filing",
    does: "3,000 attempts over HTTP on SQLite, 64 in flight, that each file a report; the same with none filed",
    run: filing,
  },
  {
    name: "matching",
    does: "the gate of a site with 20 watches on gate, of which none matches; that of a site with none",
    lacks: wrk ? undefined : "wrk",
    run: matching,
  },
];
