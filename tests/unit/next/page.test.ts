import { afterAll, beforeAll, expect, test, vi } from "vitest";
import { editorA, editorB } from "../policy/blog";
import { guardsFor, onePost, props } from "./guards";

// What `experimental.authInterrupts` sets in a build.
beforeAll(() => void vi.stubEnv("__NEXT_EXPERIMENTAL_AUTH_INTERRUPTS", "true"));
afterAll(() => void vi.unstubAllEnvs());

const editPage = (user, options = {}) =>
  guardsFor(user, options).page("post.edit", onePost, (_auth, _input, record) => `Post ${record.id}`);

test("a page's input is its search parameters, then its path", async () => {
  expect(await editPage(editorA)(props({ id: "1" }, { id: "2" }))).toBe("Post 1");
  expect(await editPage(editorA)(props({}, { id: "1" }))).toBe("Post 1");
});

test.each([
  [editorB, "1", 403],
  [null, "x", 401],
  [editorA, "99", 404],
  [editorA, "x", 404],
])("for %o and id %s Next.js shows its %i page", async (user, id, status) => {
  await expect(editPage(user)(props({ id }))).rejects.toThrow(`NEXT_HTTP_ERROR_FALLBACK;${status}`);
});

test("a denied page can be rendered from the decision, or as nothing", async () => {
  expect(
    await editPage(editorB, { respond: { page: ({ decision }) => decision.message } })(props({ id: "1" })),
  ).toBe("Not yours.");
  expect(await editPage(editorB, { respond: { page: () => null } })(props({ id: "1" }))).toBeNull();
});

test("a failure that has no page of its own goes to the error boundary", async () => {
  const page = editPage(null, {
    authorizer: () => Promise.reject(new Error("down")),
    mapError: () => ({ status: 503, error: "unavailable", message: "" }),
  });
  await expect(page(props())).rejects.toThrow("down");
});

test("a public page runs for someone signed out", async () => {
  expect(await guardsFor(null).publicPage({}, (auth) => String(auth.can("post.create")))(props())).toBe(
    "false",
  );
});
