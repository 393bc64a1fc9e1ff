import { expect, test } from "vitest";
import { installationForTest } from "../../support/scenario";

test("an action from another origin than DOORWARD_URL gets a 403 that names the setting", async () => {
  const { start } = await installationForTest({ env: { DOORWARD_URL: "https://doorward.example.com" } });
  const { request, url } = await start();
  const post = (origin: string, headers: object) =>
    request("/sign-in", { body: "[]", headers: { origin, ...headers } });
  const named = {
    status: 403,
    text: expect.stringContaining("DOORWARD_URL is https://doorward.example.com"),
  };
  const action = { "next-action": "00".repeat(21) };
  expect(await post(url, action)).toMatchObject(named);
  expect(await post("null", action)).toMatchObject(named);
  expect(await post(url, { "content-type": "multipart/form-data; boundary=x" })).toMatchObject(named);
  expect((await post("https://doorward.example.com", action)).status).not.toBe(403);
});
