import { execFileSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Command } from "commander";
import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { registerGenerate } from "@/lib/cli/generate";
import { generatePolicy } from "@/lib/kit/generator";
import { root, typeErrors } from "../../types/compile";

let cwd: string;
beforeEach(() => void (cwd = mkdtempSync(join(tmpdir(), "doorward-generate-"))));
afterEach(() => {
  vi.restoreAllMocks();
  rmSync(cwd, { recursive: true });
});

test("it writes a policy, its test and the base, which compile and pass", async () => {
  const first = await generatePolicy("admin/post", { cwd });
  expect(first.created).toEqual([
    "policies/application.ts",
    "policies/admin/post.ts",
    "policies/admin/post.test.ts",
  ]);
  const second = await generatePolicy("class", { cwd });

  symlinkSync(join(root, "node_modules"), join(cwd, "node_modules"));
  writeFileSync(join(cwd, "package.json"), '{"type":"module"}');
  expect(typeErrors([...first.created, ...second.created].map((file) => join(cwd, file)))).toEqual([]);

  const alias = { doorward: join(root, "lib/kit") };
  writeFileSync(
    join(cwd, "vitest.config.js"),
    `export default ${JSON.stringify({ cacheDir: ".vite", resolve: { alias } })};`,
  );
  const vitest = [
    join(root, "node_modules/vitest/vitest.mjs"),
    "run",
    "--reporter=json",
    "--configLoader=native",
  ];
  const report = JSON.parse(execFileSync(process.execPath, vitest, { cwd, encoding: "utf8" }));
  expect(report).toMatchObject({ numPassedTests: 2, numFailedTests: 0 });
});

test("it overwrites nothing", async () => {
  const { created } = await generatePolicy("post", { cwd });
  for (const file of created) writeFileSync(join(cwd, file), "mine");
  expect(await generatePolicy("post", { cwd })).toEqual({ created: [], kept: created });
  expect(created.map((file) => readFileSync(join(cwd, file), "utf8"))).toEqual(["mine", "mine", "mine"]);
});

test.each(["BlogPost", "blogPost", "blog-post", "blog_post"])(
  "%s is the policy blogPost in blog-post.ts",
  async (name) => {
    await generatePolicy(name, { cwd });
    expect(readFileSync(join(cwd, "policies/blog-post.ts"), "utf8")).toContain(
      '.extend<BlogPost, "blogPost">("blogPost")',
    );
  },
);

test("it imports from @doorward/kit where that is installed", async () => {
  mkdirSync(join(cwd, "node_modules/@doorward/kit"), { recursive: true });
  for (const file of (await generatePolicy("post", { cwd })).created) {
    expect(readFileSync(join(cwd, file), "utf8")).toContain('"@doorward/kit/policy"');
    expect(readFileSync(join(cwd, file), "utf8")).not.toContain('"doorward/');
  }
});

test("it follows a project that keeps its code in src", async () => {
  mkdirSync(join(cwd, "src/app"), { recursive: true });
  expect((await generatePolicy("post", { cwd })).created).toContain("src/policies/post.ts");
});

test.each(["", "../post", "/post", "admin//post", "post.show", "1st", 'a"b', "application"])(
  "%o is refused",
  async (name) => {
    await expect(generatePolicy(name, { cwd })).rejects.toThrow(/policy/);
    expect(readdirSync(cwd)).toEqual([]);
  },
);

test("the command says what it created and what it kept", async () => {
  await generatePolicy("post", { cwd });
  vi.spyOn(process, "cwd").mockReturnValue(cwd);
  const [log, error] = (["log", "error"] as const).map((method) =>
    vi.spyOn(console, method).mockReturnValue(),
  );
  const program = new Command();
  registerGenerate(program);
  await program.parseAsync(["generate", "policy", "tag"], { from: "user" });
  expect(log!.mock.calls.flat()).toEqual(["Created policies/tag.ts", "Created policies/tag.test.ts"]);
  expect(error!.mock.calls.flat()).toEqual(["Kept policies/application.ts, which already exists"]);
});
