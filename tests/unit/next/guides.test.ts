// Runs the code of the guides for other frameworks, with the manual's own policies.
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { fetchRequestHandler } from "@trpc/server/adapters/fetch";
import { build } from "esbuild";
import { afterAll, describe, expect, onTestFinished, test, vi } from "vitest";
import { root } from "../../types/compile";

mkdirSync(join(root, "node_modules/.cache"), { recursive: true });
const folder = mkdtempSync(join(root, "node_modules/.cache/guides-"));
afterAll(() => rmSync(folder, { recursive: true }));

const row = { id: "1", authorId: "author", archivedAt: null };
const model = {
  findMany: vi.fn(() => [row]),
  findFirst: ({ where }) => (where.id === row.id ? row : null),
  update: vi.fn(() => row),
};
vi.stubGlobal("model", model);

const files = {
  "lib/db.ts": "export const prisma = { post: model }, hasSubscribers = () => false;",
  "lib/session.ts": "export const userOf = (id) => (id ? { id } : null);",
};
for (const page of ["README", "hono", "express", "trpc"]) {
  const text = readFileSync(join(root, `docs/policies/${page}.md`), "utf8");
  for (const [, file, code] of text.matchAll(/^```ts\n\/\/ (\S+)\n([^]*?)^```/gm)) files[file!] = code;
}
for (const [file, code] of Object.entries(files)) {
  mkdirSync(dirname(join(folder, file)), { recursive: true });
  writeFileSync(join(folder, file), code);
}

async function load(name: string) {
  const outfile = join(folder, `${name}.mjs`);
  const alias = { "@": folder, "doorward/policy": join(root, "lib/kit/policy") };
  const entryPoints = [join(folder, `${name}.ts`)];
  await build({ entryPoints, outfile, alias, bundle: true, format: "esm", packages: "external" });
  return import(outfile);
}

const pathOf = (id?: string) => (id ? `/posts/${id}/publish` : "/posts");

/** Each lists the posts, or publishes the one with the id. */
const GUIDES = {
  hono: ({ app }, init, id) => app.request(pathOf(id), init),
  async express({ app }, init, id) {
    const server = app.listen(0, "127.0.0.1");
    onTestFinished(() => void server.close());
    await once(server, "listening");
    return fetch(`http://127.0.0.1:${server.address().port}${pathOf(id)}`, init);
  },
  trpc({ router, createContext }, init, id) {
    const req = new Request(`http://localhost/${id ? "publish" : "posts"}`, {
      ...init,
      body: id && JSON.stringify({ id }),
    });
    return fetchRequestHandler({ endpoint: "/", req, router, createContext });
  },
};

describe.each(Object.entries(GUIDES))("the guide for %s", async (name, send) => {
  const guide = await load(name);
  function ask(user: string, id?: string) {
    vi.clearAllMocks();
    const headers = { authorization: user, "content-type": "application/json" };
    return send(guide, { method: id ? "POST" : "GET", headers }, id);
  }

  test("lists within the caller's scope, and not for a guest", async () => {
    expect((await ask("")).status).toBe(401);
    expect(await (await ask("reader")).text()).toContain(JSON.stringify([row]));
    expect(JSON.stringify(model.findMany.mock.calls)).toMatch(/"published":true.*"authorId":"reader"/);
  });

  test.each([
    ["author", "1", 200, "authorId"],
    ["reader", "1", 403, "not_owner"],
    ["author", "9", 404, "Found|FOUND"],
    ["", "9", 401, "signed_out"],
  ])("%j publishing post %s gets %i", async (user, id, status, text) => {
    const response = await ask(user, id);
    expect([response.status, await response.text()]).toEqual([status, expect.stringMatching(text)]);
    expect(model.update).toHaveBeenCalledTimes(status === 200 ? 1 : 0);
  });
});
