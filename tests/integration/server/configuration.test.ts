import { afterAll, beforeAll, expect, test } from "vitest";
import { callAction } from "../../support/actions";
import { signInOverHttp } from "../../support/http";
import { createInstallation, type Installation, type Instance, PASSWORD } from "../../support/installation";
import { eventually } from "../../support/processes";

// The hook answers what a header tells it to, so that one server can show every answer.
const config = `export default {
  authorize({ headers, ip, user }) {
    const answer = headers.get("x-answer");
    if (answer === "throw") throw new Error("boom");
    if (answer === "office") return ip === "127.0.0.1" && ["admin"];
    if (answer === "staff") return user?.email === "admin@example.com" && user.roles.includes("admin");
    return JSON.parse(answer);
  },
  blockedPage: ({ ip, reference }) => { if (ip === "127.0.0.3") throw new Error("boom"); return "<h1>No, " + ip + " " + reference + "</h1>"; },
  renderError: ({ status, error }) => ({ problem: error, status }),
};`;

let installation: Installation;
let server: Instance;
let cookie: string;

beforeAll(async () => {
  installation = await createInstallation({ config });
  await installation.createUser("admin@example.com", "admin");
  await installation.cli("block", "203.0.113.77");
  server = await installation.start();
  cookie = (await signInOverHttp(server.url, "admin@example.com", PASSWORD)).cookie!;
});
afterAll(() => installation.remove());

test.each([
  ["true", true, 200, "203.0.113.77", true],
  ["staff", true, 200, "203.0.113.77", true],
  ["false", true, 403, "does not admit you", false],
  ["[]", true, 403, "does not admit you", false],
  ['["viewer"]', true, 200, "203.0.113.0/24", false],
  ['["viewer","nobody"]', true, 403, "hook failed", false],
  ['"admin"', true, 403, "hook failed", false],
  ["1", true, 403, "hook failed", false],
  ["throw", true, 403, "hook failed", false],
  ["true", false, 307, "", false],
  ["false", false, 307, "", false],
  ['["moderator"]', false, 200, "203.0.113.77", true],
])("the hook answers %s, signed in: %s", async (answer, signedIn, status, shown, mayBlock) => {
  const headers = { "x-answer": answer, ...(signedIn && { cookie }) };
  for (const path of ["/spam-reports", "/spam-reports/1"]) {
    const page = await server.request(path, { headers });
    expect(page.status).toBe(status);
    expect(page.text).toContain(shown);
    expect(page.text.includes("113.77")).toBe(mayBlock);
  }
  expect((await callAction(server.url, "blockAddressAction", { ip: "192.0.2.1" }, { headers })).ok).toBe(
    mayBlock,
  );
});

test("an action that Next.js forwards to itself still has the caller's address", async () => {
  const call = (from: string) =>
    callAction(
      server.url,
      "blockAddressAction",
      { ip: "192.0.2.2" },
      { from, page: "/sign-in", headers: { "x-answer": "office" } },
    );
  expect([(await call("127.0.0.1")).ok, (await call("127.0.0.6")).ok]).toEqual([true, false]);
});

test("the blocked page can be replaced, and one that fails still blocks", async () => {
  await installation.cli("block", "127.0.0.2/31");
  await eventually(async () =>
    expect(await server.request("/", { from: "127.0.0.2" })).toMatchObject({
      status: 403,
      text: expect.stringMatching(/^<h1>No, 127.0.0.2 R-\d+<\/h1>$/),
    }),
  );
  expect(await server.request("/", { from: "127.0.0.3" })).toMatchObject({
    status: 403,
    text: expect.stringContaining("Your address is blocked"),
  });
});

test.each(["/api/v1/me", "/api/v1/gate"])("the error renderer shapes the errors of %s", async (path) => {
  expect(await server.request(path)).toMatchObject({
    status: 401,
    text: '{"problem":"unauthorized","status":401}',
  });
});
