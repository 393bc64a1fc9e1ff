// dist/kit as a host sees it: installed twice, as @doorward/kit and inside doorward.
import { execFileSync } from "node:child_process";
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { scratchFolder } from "../../support/processes";
import { root, typeErrors } from "../../types/compile";

const host = scratchFolder();
afterAll(() => rmSync(host, { recursive: true }));

const kit = join(host, "node_modules/@doorward/kit");
cpSync(join(root, "dist/kit"), kit, { recursive: true });
for (const path of ["dist/kit", "package.json"])
  cpSync(join(root, path), join(host, "node_modules/doorward", path), { recursive: true });
for (const name of ["next", "react", "react-dom", "zod", "@types"])
  symlinkSync(join(root, "node_modules", name), join(host, "node_modules", name));
cpSync(join(root, "tests/fixtures/policy-packages"), host, { recursive: true });

test.each([
  ["doorward", "@doorward/kit"],
  ["@doorward/kit", "doorward"],
])("what %s makes, %s understands", (...names) => {
  expect(
    JSON.parse(
      execFileSync(process.execPath, ["mix.mjs", ...names], {
        cwd: host,
        encoding: "utf8",
        env: { ...process.env, NODE_ENV: "test" },
      }),
    ),
  ).toEqual({
    twoCopies: true,
    can: [true, false, false],
    scopesAgree: true,
    denial: { status: 403, error: "forbidden", code: "not_owner" },
    token: 401,
    guard: "rule",
    forced: true,
    html: "yes",
  });
});

test("a host that writes declarations can export its guards, and mix the packages' types", () => {
  const options = { paths: {}, declaration: true, noEmit: false, emitDeclarationOnly: true };
  expect(typeErrors([join(host, "actions.ts")], options)).toEqual([]);
});

test("the README's application, and the manual's Register, compile as printed", () => {
  const blocks = (page: string) => [
    ...readFileSync(join(kit, page), "utf8").matchAll(/^```tsx?\n\/\/ (\S+)\n([^]*?)^```/gm),
  ];
  function compile(folder: string, files: string[][], strict = true) {
    const paths = files.map(([file, code]) => {
      mkdirSync(dirname(join(host, folder, file!)), { recursive: true });
      writeFileSync(join(host, folder, file!), code!);
      return join(host, folder, file!);
    });
    return typeErrors(paths, { paths: {}, strict });
  }
  const readme = blocks("README.md").map((match) => match.slice(1));
  expect(readme.length).toBeGreaterThan(5);
  for (const strict of [true, false]) expect(compile("readme", readme, strict)).toEqual([]);

  const register = blocks("docs/policies/react.md").find(([, file]) => file === "policies/index.ts")![2]!;
  const policy = (name) => [`${name}.ts`, `export { post as ${name} } from "../policies";`];
  expect(register).toContain('declare module "@doorward/kit/react"');
  expect(compile("register", [["index.ts", register], policy("post"), policy("comment")])).toEqual([]);
});

test("the kit's manual imports from the kit, and its links stay inside", () => {
  const pages = readdirSync(kit, { recursive: true, encoding: "utf8" }).filter((name) =>
    name.endsWith(".md"),
  );
  expect(pages).toContain("docs/policies/rules.md");
  for (const page of pages) {
    const text = readFileSync(join(kit, page), "utf8");
    expect(text, page).not.toMatch(/"doorward\//);
    const links = [...text.matchAll(/\]\(([^):#]+)(?:#[^)]*)?\)/g)].map(([, target]) => target!);
    expect(
      links.filter((target) => !existsSync(join(kit, dirname(page), target))),
      page,
    ).toEqual([]);
  }
});
