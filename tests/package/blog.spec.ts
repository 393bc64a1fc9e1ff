// examples/blog, copied out of the checkout, as a host of the kit's tarball.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, type Page, test } from "@playwright/test";
import { expectAccessible, open } from "../e2e/fixtures";
import { send } from "../support/http";
import { createInstallation, type Installation, type Instance } from "../support/installation";
import { freePort } from "../support/processes";
import { startRelay } from "../support/relay";
import { entryPointsOf, expectEntryPointsToLoad, typeProblems } from "./entry-points";
import { emptyFolder, npx, root, run, serve, type Server, filesUnder, kitTarball, tarball } from "./outside";

test.describe.configure({ mode: "serial" });

let blog: string;
let installation: Installation | undefined;
let doorward: Instance | undefined;
const entryPoints = entryPointsOf("@doorward/kit").filter((name) => !name.endsWith("/drizzle"));
const keys = { client: "", admin: "" };

const minorOf = (folder: string, name: string) =>
  /^\d+\.\d+/.exec(
    JSON.parse(readFileSync(join(folder, "node_modules", name, "package.json"), "utf8")).version,
  )![0];

test.afterAll(() => installation?.remove());

test("the blog installs the tarball beside another Next.js and React", async () => {
  blog = emptyFolder();
  const filter = (path: string) => !["node_modules", ".next", "data"].includes(basename(path));
  cpSync(join(root, "examples/blog"), blog, { recursive: true, filter });
  await run(blog, "npm", ["install", kitTarball()]);
  for (const name of ["next", "react"]) expect(minorOf(blog, name)).not.toBe(minorOf(root, name));
});

test("the kit uses the host's Next.js and React, and loads no Prisma or server code", async () => {
  const loaded = await expectEntryPointsToLoad(blog, entryPoints);
  const places = loaded
    .filter((url) => url.startsWith("file:"))
    .map((url) => /\/node_modules\/(@[^/]+\/[^/]+|[^/]+)/.exec(url)?.[1] ?? url);
  expect([...new Set(places)].sort()).toEqual(["@doorward/kit", "next", "react"]);
});

for (const resolution of ["bundler", "nodenext"] as const) {
  test(`every entry point has its types under ${resolution}`, () => {
    expect(typeProblems(blog, entryPoints, resolution)).toEqual([]);
  });
}

test("the blog's tests pass, with a generated policy's and one of a guarded route", async () => {
  // In a folder of its own, so that the base policy is generated too. The builds below type-check all three files.
  mkdirSync(join(blog, "generated"));
  await run(join(blog, "generated"), "node", [
    join(root, "bin/doorward.mjs"),
    "generate",
    "policy",
    "admin/tag",
  ]);
  writeFileSync(
    join(blog, "route.test.ts"),
    `import { createGuards } from "@doorward/kit/next";
    import { expect, test } from "vitest";
    import { authorizerFor } from "./policies";
    test("a guest is refused", async () => {
      const POST = createGuards({ authorizer: () => authorizerFor(null) }).route("post.create", {}, () => 1);
      expect((await POST(new Request("http://localhost/"), { params: Promise.resolve({}) })).status).toBe(403);
    });`,
  );
  expect(await run(blog, "npm", ["test"])).toMatch(/Tests +4 passed/);
});

test("the doorward package joins the kit, with a page that uses both", async () => {
  // Unpacked and not installed: its entry points need none of its dependencies.
  const folder = join(blog, "node_modules/doorward");
  mkdirSync(folder);
  await run(folder, "tar", ["-xzf", tarball(), "--strip-components=1"]);
  await expectEntryPointsToLoad(
    blog,
    entryPoints.map((name) => name.replace("@doorward/kit", "doorward")),
  );
  mkdirSync(join(blog, "app/both"));
  writeFileSync(
    join(blog, "app/both/page.tsx"),
    `import { createGuards } from "doorward/next";
    import { createAuthorizer } from "doorward/policy";
    import { PolicyProvider } from "doorward/react";
    import { Comments } from "../../components/comments";
    import { data } from "../../lib/data";
    import { policies } from "../../policies";
    const authorizer = () => createAuthorizer(policies, { user: null }, { messages: { en: { signed_out: "Sign in first." } } });
    export default createGuards({ authorizer }).page("post.list", {}, (auth) => (
      <PolicyProvider snapshot={auth.snapshot("post.comment")}>
        <h1>Both packages</h1>
        <Comments post={data.posts[0]!} comments={[]} />
      </PolicyProvider>
    ));`,
  );
});

test("Doorward starts, with a site, a watch and keys for the blog", async () => {
  installation = await createInstallation();
  const cli = (line: string) => installation!.cli(...line.split(" "));
  await cli("site create blog");
  await cli("watch set comments --limit 3 --window 1h --ban 1h --site blog");
  for (const role of ["client", "admin"] as const)
    keys[role] = await cli(`key create ${role} --role ${role} --site blog`);
  doorward = await installation.start();
  expect((await send(doorward.url, "/sign-in")).status).toBe(200);
});

async function become(page: Page, name: string) {
  await page.getByRole("button", { name }).click();
  await expect(page.getByRole("button", { name, pressed: true })).toBeVisible();
}

async function comment(page: Page, text: string) {
  await page.getByLabel("Your comment").fill(text);
  await page.getByRole("button", { name: "Send" }).click();
}

for (const [bundler, address] of Object.entries({ turbopack: "127.0.0.2", webpack: "127.0.0.3" })) {
  test.describe(`built with ${bundler}`, () => {
    let server: Server | undefined;
    let relay: Awaited<ReturnType<typeof startRelay>> | undefined;

    test.afterAll(async () => {
      relay?.close();
      await server?.stop();
    });

    test("it builds and type-checks, and takes only the kit from the package", async () => {
      await npx(blog, `next build --${bundler}`);

      const output = join(blog, ".next/server");
      const foreign = filesUnder(output).filter((file) =>
        /doorward\/dist\/(web|cli)|@prisma\/|better-sqlite3/.test(readFileSync(join(output, file), "utf8")),
      );
      expect(foreign).toEqual([]);

      const port = await freePort();
      const env = { DOORWARD_URL: doorward!.url, DOORWARD_KEY: keys.client };
      server = await serve(blog, `next start -H 127.0.0.1 -p ${port}`, /Local: +(\S+)[^]*Ready/, env);
      relay = await startRelay(port, { from: address });
    });

    test("policies scope its lists, drive its buttons and guard its actions", async ({ browser }) => {
      const page = await (await browser.newContext({ baseURL: server!.url })).newPage();
      const titles = page.getByRole("main").getByRole("link");
      const published = ["Oiling a hinge", "Choosing a doormat"];
      await open(page, "/");
      await expect(titles).toHaveText(published);
      await expect(page.getByRole("button", { name: "Save draft" })).toBeHidden();
      expect((await send(server!.url, "/api/posts")).json.map(({ title }) => title)).toEqual(published);
      expect((await send(server!.url, "/posts/3")).status).toBe(404);

      await become(page, "Author A");
      await expect(titles).toHaveText([...published, "Notes on locks"]);
      await page.getByLabel("Title").fill("A new draft");
      await page.getByLabel("Text").fill("Made up.");
      await page.getByRole("button", { name: "Save draft" }).click();
      await expect(page.getByText("A draft takes no comments.")).toBeVisible();

      await open(page, "/posts/1");
      await expectAccessible(page);
      await expect(page.getByRole("button", { name: "Delete" })).toBeHidden();
      // The button is still on the page when its user has changed, so only the action's guard stands in the way.
      await page.context().addCookies([{ name: "user", value: "b", url: server!.url }]);
      await page.getByRole("button", { name: "Unpublish" }).click();
      await expect(page.getByText("Only its author may do that.")).toBeVisible();

      await become(page, "Moderator");
      await expect(page.getByRole("button", { name: "Unpublish" })).toBeHidden();
      await page.getByRole("button", { name: "Delete" }).click();
      await expect(page.getByText("It stopped squeaking.")).toBeHidden();
      await become(page, "Guest");
      await expect(page.getByText("Sign in first.")).toBeVisible();
      await open(page, "/both");
      await expect(page.getByText("Sign in first.")).toBeVisible();
      await page.context().close();
    });

    test("commenting too fast files a report, and blocks the commenter until it is cleared", async ({
      browser,
    }) => {
      const page = await browser.newPage({ baseURL: `http://127.0.0.1:${relay!.port}` });
      await open(page, "/posts/2");
      await become(page, "Reader");
      for (const text of ["First", "Second", "Third"]) {
        await comment(page, text);
        await expect(page.getByRole("listitem").filter({ hasText: text })).toBeVisible();
      }
      await comment(page, "Fourth");
      await expect(page.getByText("That was too fast")).toBeVisible();

      const key = keys.admin;
      const { data } = (await send(doorward!.url, "/api/v1/spam-reports", { key })).json;
      expect(data).toMatchObject([{ site: "blog", watch: "comments", ip: address, abuserId: "r" }]);
      expect((await page.reload())!.status()).toBe(403);
      const appeal = await page.getByRole("link", { name: "Ask for the block" }).getAttribute("href");
      expect(
        (await send(doorward!.url, appeal!.replace(doorward!.url, ""), { from: address })).text,
      ).toContain("<form");
      expect((await send(server!.url, "/api/posts", { from: address })).json.error).toBe("blocked");
      expect((await send(server!.url, "/")).status).toBe(200);

      await send(doorward!.url, `/api/v1/spam-reports/${data[0].id}`, { key, method: "DELETE" });
      expect((await page.reload())!.status()).toBe(200);
      await expect(page.getByRole("listitem")).toHaveText([/First/, /Second/, /Third/]);
      await page.close();
    });
  });
}
