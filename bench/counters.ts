// Two runs of wrk differ by more than 3%, so the counters' time is measured alone and set against a whole request's.
import assert from "node:assert/strict";
import { serialize } from "node:v8";
import { parseAddress } from "@/lib/address";
import { noteGateContact } from "@/lib/identity/keys/gate-contacts";
import { Counters } from "@/lib/spam/stats/counters";
import { authorizerFor, NO_ORIGIN } from "@/policies";
import { installation, nthAddress, writeLines } from "./data";
import { alternate, millisecondsOf, printRatio, type Row, type Side } from "./measure";
import { load, wrk, writeScript } from "./wrk";

/** About what a busy gate answers between two saves. */
const BATCH = 50_000;
const BATCHES = 20;
const VISITORS = 10_000;

async function run(): Promise<void> {
  const home = await installation();
  await home.cli("site", "create", "closed");
  await home.cli("import", writeLines(home.folder, VISITORS, nthAddress), "--site", "closed");
  const keys = [await home.createKey("client", "default"), await home.createKey("client", "closed")];
  const server = await home.start();
  const ips = Array.from({ length: VISITORS }, (_, n) => nthAddress(n));
  const visitors = ips.map((ip) => ({ address: parseAddress(ip)!, isProxy: false }));
  const paths = Array.from({ length: BATCH }, (_, n) => `/articles/${n}/a-made-up-title?page=2`);
  const subject = { kind: "key", id: "bench", label: "bench", siteId: "default", roles: [] } as const;
  const auth = authorizerFor({ subject, origin: NO_ORIGIN });

  const counting =
    (refused: boolean): Side =>
    async () => {
      const counters = new Counters();
      const ms = await millisecondsOf(() => {
        for (let batch = 0; batch < BATCHES; batch++) {
          for (let n = 0; n < BATCH; n++) {
            const [visitor, now] = [visitors[n % visitors.length]!, Date.now()];
            noteGateContact(auth, "default", visitor, ips[0], now);
            counters.request("default", visitor.address, paths[n], refused, now);
          }
          const counts = counters.take();
          serialize(counts);
          assert.equal(
            counts.taken[0]!.rows.reduce((sum, { requests }) => sum + requests, 0),
            BATCH,
          );
        }
      });
      return (ms * 1000) / (BATCH * BATCHES);
    };
  const answering =
    (refused: boolean): Side =>
    async () => {
      const headers = {
        "x-doorward-key": keys[Number(refused)]!,
        "x-forwarded-method": "GET",
        "x-forwarded-uri": paths[0]!,
      };
      return 1e6 / (await load(server.url, writeScript(home.folder, headers, ips), refused));
    };
  for (const refused of [false, true])
    printRatio(refused ? "403" : "204", await alternate(counting(refused), answering(refused), 5), " µs", {
      atMost: 0.03,
    });
}

export const counterRows: Row[] = [
  {
    name: "counters",
    does: "the gate process's work for the overview on each request, every path different, with handing the counts over; a whole request under wrk",
    lacks: wrk ? undefined : "wrk",
    run,
  },
];
