import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root, typeErrors } from "../../types/compile";

const docs = join(root, "docs/policies");
const pages = readdirSync(docs).map((name) => ({ name, text: readFileSync(join(docs, name), "utf8") }));

// Together the examples are one application: a block that opens with a path in a comment is that file.
const task = { name: "add-policies.md", text: readFileSync(join(root, "docs/add-policies.md"), "utf8") };
test.each([
  ["the manual", pages],
  ["the first steps", [task]],
])("every example in %s compiles", (_title, pages) => {
  mkdirSync(join(root, "node_modules/.cache"), { recursive: true });
  const folder = mkdtempSync(join(root, "node_modules/.cache/policy-docs-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));

  const files = pages.flatMap(({ name, text }) =>
    [...text.matchAll(/^```(tsx?)\n([^]*?)^```/gm)].map(([, extension, code], index) => {
      const file = join(
        folder,
        /^\/\/ (\S+\.tsx?)\n/.exec(code!)?.[1] ?? `${name}-${index + 1}.${extension}`,
      );
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, code!, { flag: "wx" });
      return file;
    }),
  );
  const paths = {
    "doorward/*": ["./lib/kit/*/index.ts"],
    "@doorward/kit/*": ["./lib/kit/*/index.ts"],
    "@/*": [join(folder, "*"), "./tests/types/manual/*"],
  };
  expect(files.length).toBeGreaterThan(pages.length);
  expect(typeErrors(files, { paths })).toEqual([]);
});
