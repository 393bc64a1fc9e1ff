import { checkApplication } from "@doorward/kit/testing";
import { expect, test } from "vitest";
import { policies } from "../policies";

test("every page, route and action is guarded or declared public", async () => {
  const { problems } = await checkApplication({ policies, load: (path) => import(path) });
  expect(problems).toEqual([]);
}, 60_000);
