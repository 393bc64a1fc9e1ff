import fc from "fast-check";
import { expect, test } from "vitest";
import { RangeIndex, rangeKey, type Network } from "@/lib/address";
import { address, contains, net, network, seeded } from "./arbitraries";

const host = (n): Network => ({ family: 4, words: [Math.imul(n, 2654435761) >>> 0], prefix: 32 });

test("an entry is over at the moment of its expiry", () => {
  const index = new RangeIndex();
  index.set(net("192.0.2.0/24"), 1, 1000);
  expect(index.has(net("192.0.2.9"), 999)).toBe(true);
  expect(index.has(net("192.0.2.9"), 1000)).toBe(false);
  expect(index.find(net("192.0.2.9"), 1000)).toBeNull();
});

test("finds the covering entry that ends last", () => {
  const index = new RangeIndex();
  index.set(net("2001:db8::1"), 1, 500);
  index.set(net("2001:db8::/64"), 0xffffffff, Infinity);
  index.set(net("2001:db8::/32"), 3, 900);
  expect(index.find(net("2001:db8::1"), 0)).toEqual({ id: 0xffffffff, expiresAt: Infinity });
});

test("keeps the families apart, and a range is not covered by an address inside it", () => {
  const index = new RangeIndex();
  index.set(net("::/0"), 1, Infinity);
  index.set(net("192.0.2.0"), 2, Infinity);
  expect(index.has(net("198.51.100.1"), 0)).toBe(false);
  expect(index.has(net("192.0.2.0/24"), 0)).toBe(false);
});

test.each([0, -1, 1.5, 2 ** 32, NaN])("refuses the id %d", (id) => {
  expect(() => new RangeIndex().set(net("192.0.2.1"), id, Infinity)).toThrow("An id is");
});

test("answers like a scan after any sets and deletes", () => {
  const step = fc.record({
    pick: fc.nat(),
    remove: fc.boolean(),
    expiresAt: fc.oneof(fc.nat(9), fc.constant(Infinity)),
  });
  const networks = fc.array(network, { minLength: 1, maxLength: 30 });
  fc.assert(
    fc.property(
      networks,
      fc.array(step, { size: "medium" }),
      fc.array(address),
      fc.nat(9),
      (pool, steps, probes, now) => {
        const index = new RangeIndex();
        const model = new Map();
        steps.forEach(({ pick, remove, expiresAt }, at) => {
          const range = pool[pick % pool.length]!;
          if (remove) return expect(index.delete(range)).toBe(model.delete(rangeKey(range)));
          index.set(range, at + 1, expiresAt);
          model.set(rangeKey(range), { range, id: at + 1, expiresAt });
        });

        expect(index.size).toBe(model.size);
        for (const probe of [...probes, ...pool]) {
          const [best] = [...model.values()]
            .filter(({ range, expiresAt }) => contains(range, probe) && now < expiresAt)
            .sort((a, b) =>
              a.expiresAt === b.expiresAt ? b.range.prefix - a.range.prefix : b.expiresAt - a.expiresAt,
            );
          expect(index.find(probe, now)).toEqual(best ? { id: best.id, expiresAt: best.expiresAt } : null);
          expect(index.has(probe, now)).toBe(best !== undefined);
        }
      },
    ),
    { ...seeded, numRuns: 300 },
  );
});

test("holds a million addresses in 40 MB, and gives the room back as they go", () => {
  const index = new RangeIndex();
  for (let n = 1; n <= 1_000_000; n++) index.set(host(n), n, n + 0.5);
  expect(index.size).toBe(1_000_000);
  expect(index.byteLength).toBeLessThan(40e6);

  for (let n = 1; n <= 1_000_000; n++) if (n % 100 !== 0) index.delete(host(n));
  let wrong = 0;
  for (let n = 1; n <= 1_000_000; n++) {
    const found = index.find(host(n), 0);
    if (n % 100 === 0 ? found?.id !== n || found.expiresAt !== n + 0.5 : found !== null) wrong++;
  }
  expect(wrong).toBe(0);
  expect(index.byteLength).toBeLessThan(2e6);
});

test("does not grow while entries come and go", () => {
  const index = new RangeIndex();
  for (let n = 1; n <= 200_000; n++) {
    index.set(host(n), n, Infinity);
    index.delete(host(n - 1000));
  }
  expect(index.size).toBe(1000);
  expect(index.byteLength).toBeLessThan(150_000);
});
