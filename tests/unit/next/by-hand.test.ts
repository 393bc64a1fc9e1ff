import { notFound, redirect } from "next/navigation";
import { expect, test } from "vitest";
import { byHand, createGuards, skipAuthorization, UnverifiedError } from "doorward/next";
import { as, editorA, post1, post2 } from "../policy/blog";
import { call, guardsFor, props } from "./guards";

const handlers = {
  authorizes: (auth) => auth.authorize("post.update", post1),
  scopes: (auth) => auth.scope("post.show"),
  skips: () => skipAuthorization(),
  forgets: () => "secret",
  "only asks": (auth) => auth.can("post.update", post1),
  "only screens": (auth) => auth.screen("post.update"),
  "swallows a denial": (auth) => auth.authorize("post.update", post2).catch(() => "secret"),
};

test.each([
  ["either", ["authorizes", "scopes", "skips"]],
  ["authorize", ["authorizes", "skips"]],
  ["scope", ["scopes", "skips"]],
] as const)("byHand(%s) returns the data only of a handler that %o", async (verify, expected) => {
  const served: string[] = [];
  for (const [name, handler] of Object.entries(handlers)) {
    await guardsFor(editorA)
      .action(byHand(verify), {}, handler)()
      .then(
        () => served.push(name),
        (error) => expect(error).toBeInstanceOf(UnverifiedError),
      );
  }
  expect(served).toEqual(expected);
});

test("a forgetful route or page gives an error too", async () => {
  const { route, page } = guardsFor(editorA);
  await expect(call(route(byHand(), {}, handlers.forgets))).rejects.toThrow(UnverifiedError);
  await expect(page(byHand(), {}, handlers.forgets)(props())).rejects.toThrow(UnverifiedError);
});

test("what others authorize with the request's authorizer does not count", async () => {
  const shared = as(editorA);
  const { page } = createGuards({ authorizer: () => shared });
  const forgetful = page(byHand(), {}, () => shared.authorize("post.create").then(() => "secret"));
  await expect(forgetful(props())).rejects.toThrow(UnverifiedError);
});

test("authorizing through getAuthorizer or with() counts", async () => {
  const { action, getAuthorizer } = guardsFor(editorA);
  const careful = action(byHand(), {}, async () =>
    (await getAuthorizer()).with({ context: { org: "a" } }).authorize("post.create"),
  );
  expect((await careful()).ok).toBe(true);
});

test("there is nothing to skip outside a handler", () => {
  expect(skipAuthorization).toThrow(UnverifiedError);
});

test("a handler that ends in a redirect is verified too, and not found needs nothing", async () => {
  const run = (handler) => guardsFor(editorA).action(byHand(), {}, handler)();
  await expect(run(() => redirect("/secret"))).rejects.toThrow(UnverifiedError);
  await expect(run((auth) => handlers.authorizes(auth).then(() => redirect("/next")))).rejects.toThrow(
    "NEXT_REDIRECT",
  );
  await expect(run(notFound)).rejects.toThrow("404");
});
