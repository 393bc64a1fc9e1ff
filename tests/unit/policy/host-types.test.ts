import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import ts from "typescript";
import { afterAll, beforeAll, expect, test } from "vitest";
import { root, typeErrors } from "../../types/compile";

const host = mkdtempSync(join(tmpdir(), "policy-host-"));
afterAll(() => rmSync(host, { recursive: true }));

// As an installed package, whose inner files a host cannot name.
beforeAll(() => {
  const installed = join(host, "node_modules/doorward");
  const { config } = ts.readConfigFile(join(root, "tsconfig.kit.json"), (path) => ts.sys.readFile(path));
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const emit = { ...options, types: [], emitDeclarationOnly: true, outDir: join(installed, "dist/kit") };
  ts.createProgram([join(root, "lib/kit/policy/index.ts")], emit).emit();
  cpSync(join(root, "package.json"), join(installed, "package.json"));
});

function compile(rest: string) {
  const file = join(host, "policies.ts");
  writeFileSync(
    file,
    `import * as kit from "doorward/policy";
    export interface Post { id: number; title: string; authorId: number }
    export const base = kit.definePolicy<{ user: { id: number } | null }>("base")
      .before("signedIn", ({ user }) => (user ? kit.proceed({ user }) : kit.deny("signed_out")));
    export const post = base.extend<Post, "post">("post")
      .rule("index", () => true)
      .rule("update", ({ user }) => kit.allOf(kit.where({ authorId: user.id }, "not_owner"), true))
      .recordRule("destroy", (_context, record) => record.id > 0)
      .scope("by", (_context, id: number) => kit.where({ authorId: id }))
      .fields({ columns: ["id", "title"] });
    export const auth = kit.createAuthorizer([post], { user: null });
    ${rest}`,
  );
  return typeErrors([file], { declaration: true, paths: {}, types: [], lib: ["lib.es2023.d.ts"] });
}

test("a host that writes declarations can export its policies, authorizers and fields", () => {
  const exported = `
    export const open = post.defaultRule("update");
    export const fields = auth.fields("post");
    export const { can, decide, authorize, scope, filter, prepare, snapshot, cached } = auth;
    export const { select, permitted, redact } = fields;
    export const answers = [fields.select(), auth.scope("post.update"), auth.decide("post.index"), auth.rules()] as const;
    export const others = [kit.tagModels(), kit.readSnapshot(auth.snapshot()), kit.readReasons({ reasons: [] })] as const;
    export const own = (id: number) => [kit.where<Post>({ id }), kit.not(kit.deny("no"))] as const;`;
  expect(compile(exported)).toEqual([]);
});

test("a misspelt rule name gets the list of names", () => {
  const errors = compile('auth.can("post.updaet"); auth.scope("post.bye"); auth.fields("pots");');
  expect(errors).toEqual(
    ['"post.update"', '"post.by"', '"post"'].map((name) => expect.stringContaining(name)),
  );
  expect(errors.join()).not.toContain("Policy<");
});
