import { readFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";
import { expect, test } from "@playwright/test";
import { emptyFolder, filesUnder, root, run, tarball } from "./outside";

let folder: string;
let files: string[];

const read = (file: string) => readFileSync(join(folder, file), "latin1");
const holding = (text: string) => files.filter((file) => read(file).includes(text));
const built = (file: string) => JSON.parse(readFileSync(join(root, ".next", file), "utf8"));

test.beforeAll(async () => {
  folder = emptyFolder();
  await run(folder, "tar", ["-xzf", tarball(), "--strip-components=1"]);
  files = filesUnder(folder);
});

test("it holds the build and the migrations, and no tests, caches, data or native code", () => {
  const wanted =
    /^(bin\/|dist\/(kit|cli|web)\/|prisma\/migrations\/|systemd\/|package\.json$|README\.md$|LICENSE$)/;
  const unwanted =
    /(^|\/)(?<!webhooks\/\[id\]\/)(tests?|__tests__|fixtures)\/|\.next\/(cache|dev|trace)|\.(test|spec)\.|(^|\/)\.env|\.(db|sqlite|log|pem|map|node|tsbuildinfo)(-\w+)?$/;
  expect(files.filter((file) => !wanted.test(file) || unwanted.test(file))).toEqual([]);
});

test("it holds the dashboard's font, with its licence", () => {
  expect(files).toContainEqual(expect.stringMatching(/static\/media\/inter-latin-wght-normal.*\.woff2$/));
  expect(read("dist/web/.next/static/media/inter-license.txt")).toContain("SIL Open Font License");
});

test("no file names a folder of the machine that built it", () => {
  expect(holding(`${root}/`)).toEqual([]);
  expect(holding(`"${root}"`)).toEqual([]);
  expect(holding(`${homedir()}/.`)).toEqual([]);
});

test("the keys that Next.js made for this build are not shipped", () => {
  const keys = [
    built("server/server-reference-manifest.json").encryptionKey,
    ...Object.values(built("prerender-manifest.json").preview),
  ];
  expect(keys).toEqual(Array(4).fill(expect.stringMatching(/^.{32,}$/)));
  expect(keys.flatMap(holding)).toEqual([]);
});

test("no action closes over values, which would need one of those keys", () => {
  const { node } = JSON.parse(read("dist/web/.next/server/server-reference-manifest.json"));
  const names = Object.values<{ exportedName: string }>(node).map(({ exportedName }) => exportedName);
  expect(names).toContain("clearReportsAction");
  expect(names.filter((name) => name.startsWith("$$"))).toEqual([]);
});

test("the example installs the tarball of this version", () => {
  const { dependencies } = JSON.parse(readFileSync(join(root, "examples/blog/package.json"), "utf8"));
  const { version } = JSON.parse(read("dist/kit/package.json"));
  expect(dependencies["@doorward/kit"]).toBe(`file:../../doorward-kit-${version}.tgz`);
});
