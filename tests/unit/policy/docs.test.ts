import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { expect, onTestFinished, test } from "vitest";
import { root, typeErrors } from "../../types/compile";

const docs = join(root, "docs/policies");
const pages = readdirSync(docs).map((name) => ({ name, text: readFileSync(join(docs, name), "utf8") }));

// Together the examples are one application: a block that opens with a path in a comment is that file.
test("every example in the manual compiles", () => {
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
    "@/*": [join(folder, "*"), "./tests/types/manual/*"],
  };
  expect(files.length).toBeGreaterThan(pages.length);
  expect(typeErrors(files, { paths })).toEqual([]);
});

test("every page is in the index, and every link leads somewhere", () => {
  const links = (text) => [...text.matchAll(/\]\(([^):#]+)(?:#[^)]*)?\)/g)].map(([, target]) => target);
  const indexed = links(pages.find(({ name }) => name === "README.md")!.text);
  expect(pages.map(({ name }) => name).filter((name) => !indexed.includes(name))).toEqual(["README.md"]);
  expect(
    pages.flatMap(({ text }) => links(text)).filter((target) => !existsSync(join(docs, target))),
  ).toEqual([]);
});
