import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, onTestFinished, test } from "vitest";
import { root } from "../../types/compile";
import { as, editorB } from "../../unit/policy/blog";
import { launchChromium } from "./chromium";

const bundle = (entry, options = {}) =>
  build({
    entryPoints: [join(root, entry)],
    absWorkingDir: root,
    bundle: true,
    write: false,
    metafile: true,
    minify: true,
    platform: "browser",
    ...options,
  });

// No database is involved, so once is enough.
describe("in a browser", () => {
  test("doorward/policy needs nothing else, and runs where eval is forbidden", async () => {
    const { outputFiles, metafile } = await bundle("lib/kit/policy/index.ts", { globalName: "doorward" });
    expect(Object.keys(metafile.inputs).filter((path) => !path.startsWith("lib/kit/policy/"))).toEqual([]);

    const script = `
      const { createAuthorizer, definePolicy, readSnapshot, where } = doorward;
      const post = definePolicy("post").rule("show", ({ id }) => where({ authorId: id }));
      const auth = createAuthorizer([post], { id: 1 });
      const sent = readSnapshot(${JSON.stringify(as(editorB).snapshot("post.update"))});
      document.title = JSON.stringify([
        auth.can("post.show", { authorId: 1 }),
        auth.can("post.show", { authorId: null }),
        sent.decide("post.update", { authorId: 2, archivedAt: new Date() }).reasons[0].code,
      ]);`;
    const browser = await launchChromium();
    onTestFinished(() => browser.close());
    const page = await browser.newPage();
    await page.setContent(
      `<meta http-equiv="Content-Security-Policy" content="default-src 'none'; script-src 'unsafe-inline'">
       <script>${outputFiles[0]!.text}</script><script>${script}</script>`,
    );
    expect(await page.title()).toBe('[true,false,"archived"]');
  });

  test("doorward/react brings the snapshot reader and not the engine that runs policies", async () => {
    const { metafile } = await bundle("lib/kit/react/index.ts", { external: ["react"], format: "esm" });
    const inputs = Object.keys(metafile.inputs);
    expect(inputs).toContain("lib/kit/policy/snapshot/snapshot.ts");
    expect(
      inputs.filter((path) => /policy\/(authorizer|definition|fields)\/|kit\/next\//.test(path)),
    ).toEqual([]);
  });
});
