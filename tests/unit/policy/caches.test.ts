import { afterEach, describe, expect, test, vi } from "vitest";
import {
  cacheKey,
  createAuthorizer,
  definePolicy,
  deny,
  memoryStore,
  proceed,
  redisStore,
  UnstableKeyError,
  where,
} from "doorward/policy";
import { blank, deferred, editorA, editorB, post, post1, post2 } from "./blog";

const cache = { ttlMs: 1000 };
afterEach(() => void vi.useRealTimers());

describe("per authorizer", () => {
  test("a value in flight is shared, and undefined is a value", async () => {
    const compute = vi.fn(() => Promise.resolve(undefined));
    const auth = createAuthorizer([post], { user: editorA });
    await Promise.all([auth.cached(["a", 1], compute), auth.cached(["a", 1], compute)]);
    await auth.cached(["a", 1], compute);
    expect(compute).toHaveBeenCalledOnce();
    expect(await auth.cached(["a", "1"], () => "other")).toBe("other");
  });

  test("a policy's rules share what they load", async () => {
    const load = vi.fn(() => true);
    const shared = blank.rule(["a", "b"], (_context, { cached }) => cached("plan", load));
    const auth = createAuthorizer([shared], { user: editorA });
    await auth.prepare("post.a", "post.b");
    expect([auth.can("post.a"), auth.can("post.b"), load.mock.calls.length]).toEqual([true, true, 1]);
  });
});

describe("across requests", () => {
  test("a rule runs once per context until its time is up", () => {
    vi.useFakeTimers();
    const body = vi.fn(({ user }) =>
      where({ authorId: user.id, archivedAt: { lt: new Date("2027-01-01") } }),
    );
    const [policy, store] = [blank.rule("show", body, { cache }), memoryStore()];
    const can = (user) =>
      createAuthorizer([policy], { user: { ...user } }, { store }).can("post.show", post2);
    expect([can(editorB), can(editorB), can(editorA), can(editorA)]).toEqual([true, true, false, false]);
    expect(body).toHaveBeenCalledTimes(2);
    vi.advanceTimersByTime(1000);
    can(editorB);
    expect(body).toHaveBeenCalledTimes(3);
  });

  test("a record rule runs again for a new version of the record, and keeps its details", async () => {
    const body = vi.fn((_context, { updatedAt }) => deny("stale", { updatedAt }));
    const [policy, store] = [definePolicy("it").recordRule("show", body, { cache }), memoryStore()];
    const decide = (time) =>
      createAuthorizer([policy], {}, { store }).decide("it.show", { id: 1, updatedAt: new Date(time) });
    expect(await decide(1)).toEqual(await decide(1));
    expect((await decide(2)).reasons[0]!.details).toEqual({ updatedAt: new Date(2) });
    expect(body).toHaveBeenCalledTimes(2);
  });

  test("pre-checks and deferrals still run for each request", () => {
    let [banned, allowed] = [false, true];
    const store = memoryStore();
    const policy = blank
      .before("banned", () => (banned ? deny() : undefined))
      .rule("inner", () => allowed)
      .rule("show", (_context, { allowedTo }) => allowedTo("inner"), { cache });
    const can = () => createAuthorizer([policy], { user: editorA }, { store }).can("post.show", post1);
    expect(can()).toBe(true);
    banned = true;
    expect(can()).toBe(false);
    [banned, allowed] = [false, false];
    expect(can()).toBe(false);
  });

  test("a paused request and one that overtakes it each get their own answer, from every cache", async () => {
    const [pause, store] = [deferred(), memoryStore()];
    const policy = blank.rule(
      "update",
      async ({ user }, { cached }) =>
        where({
          authorId: await cached(
            "id",
            async () => (user.id === 1 ? pause.promise.then(() => 1) : user.id),
            cache,
          ),
        }),
      { cache },
    );
    const ask = async (user) =>
      (await createAuthorizer([policy], { user }, { store }).decide("post.update", post1)).allowed;
    const first = ask(editorA);
    expect(await ask(editorB)).toBe(false);
    pause.resolve();
    expect([await first, await ask(editorB), await ask(editorA)]).toEqual([true, false, true]);
  });

  test("any value survives the store", async () => {
    const value = {
      at: new Date(5),
      big: 2n ** 70n,
      list: ["date", undefined],
      set: new Set([1]),
      map: new Map([[1, null]]),
      far: Infinity,
      bytes: new Uint8Array([1]),
    };
    const store = memoryStore();
    const read = (compute) => createAuthorizer([], {}, { store }).cached("key", compute, cache);
    await read(() => value);
    expect(await read(() => "computed again")).toEqual(value);
  });

  test("contexts differ by value and type, not by the order of their keys", async () => {
    class Account {
      constructor(readonly id: number) {}
      get [cacheKey]() {
        return this.id;
      }
    }
    const decimal = { [Symbol.toStringTag]: "Decimal", toFixed: () => "1" };
    const store = memoryStore();
    let runs = 0;
    const run = (context) => createAuthorizer([], context, { store }).cached("key", () => ++runs, cache);
    const values = [
      1,
      "1",
      1n,
      [1],
      new Date(1),
      new Set([1]),
      new Account(1),
      new Account(2),
      decimal,
      null,
      undefined,
    ];
    for (const a of values) await run({ a, b: 0 });
    expect([runs, await run({ b: 0, a: 1 })]).toEqual([values.length, 1]);
  });

  const loop: Record<string, unknown> = {};
  loop.self = loop;

  test.each(
    [() => 1, new URL("https://example.com"), Symbol("a"), loop, { [cacheKey]: undefined }].map((value) => [
      value,
    ]),
  )("%o in the context has no stable key, with or without a store", (value) => {
    const auth = createAuthorizer([definePolicy("it").rule("show", () => true, { cache })], { value });
    expect(() => auth.can("it.show")).toThrow(UnstableKeyError);
  });

  test("a value that would not come back the same, and a senseless lifetime, are refused", async () => {
    const auth = createAuthorizer([], {}, { store: memoryStore() });
    await expect(auth.cached("a", () => new URL("https://example.com"), cache)).rejects.toThrow(
      "cannot be cached",
    );
    await expect(auth.cached("b", () => 1, { ttlMs: 0 })).rejects.toThrow("ttlMs");
    expect(await createAuthorizer([], {}).cached("c", () => "no store", cache)).toBe("no store");
  });

  const fail = () => {
    throw new Error("down");
  };
  const hang = () => new Promise<never>(() => undefined);

  test.each([
    ["throws", { get: fail, set: fail }],
    ["hangs", redisStore({ get: hang, set: hang }, { timeoutMs: 1 })],
    ["holds rubbish", { get: () => "{", set: () => undefined }],
  ])("a store that %s is reported, and the rule answers", async (_what, store) => {
    const onEvent = vi.fn();
    const auth = createAuthorizer(
      [blank.rule("show", () => deny("own"), { cache })],
      { user: editorA },
      { store, onEvent },
    );
    expect((await auth.decide("post.show")).reasons[0]!.code).toBe("own");
    expect(onEvent).toHaveBeenCalledWith({ type: "storeError", error: expect.any(Error) });
  });

  test("the memory store drops its oldest entry when full", () => {
    const store = memoryStore({ maxEntries: 2 });
    for (const key of ["a", "b", "a", "c"]) store.set(key, key, 60_000);
    expect(["a", "b", "c"].map((key) => store.get(key))).toEqual(["a", undefined, "c"]);
  });
});

describe.each([undefined, cache])("a cached value with the options %o", (options) => {
  test("belongs to the record of its record rule", async () => {
    const policy = blank.recordRule("own", ({ user }, record, { cached }) =>
      cached("own", () => record.authorId === user.id, options),
    );
    const auth = createAuthorizer([policy], { user: editorA }, { store: memoryStore() });
    expect((await auth.decide("post.own", post1)).allowed).toBe(true);
    expect((await auth.decide("post.own", post2)).allowed).toBe(false);
  });

  test("belongs to the context that pre-checks handed on", async () => {
    const policy = blank
      .before("actAs", () => proceed({ user: editorB }), { only: ["asB"] })
      .rule(["asA", "asB"], ({ user }, { cached }) => cached("isB", () => user.id === 2, options));
    const auth = createAuthorizer([policy], { user: editorA }, { store: memoryStore() });
    expect((await auth.decide("post.asB")).allowed).toBe(true);
    expect((await auth.decide("post.asA")).allowed).toBe(false);
  });
});

test("instances of two classes with one cacheKey do not share an answer", () => {
  class Person {
    [cacheKey] = 1;
  }
  class Token {
    [cacheKey] = 1;
  }
  const policy = definePolicy<{ subject: object }>("it").rule(
    "human",
    ({ subject }) => subject instanceof Person,
    { cache },
  );
  const store = memoryStore();
  const asks = (subject) => createAuthorizer([policy], { subject }, { store }).can("it.human");
  expect([asks(new Person()), asks(new Token())]).toEqual([true, false]);
});

test("an answer that no store could keep is refused without a store too", () => {
  const policy = blank.rule("show", (_context, { allowedTo }) => allowedTo(post, "show"), { cache });
  expect(() => createAuthorizer([policy], { user: editorA }).can("post.show", post1)).toThrow(
    UnstableKeyError,
  );
});
