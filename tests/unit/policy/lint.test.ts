import { join } from "node:path";
import { ESLint } from "eslint";
import { expect, test } from "vitest";
import { root } from "../../types/compile";

const source = `import { where, type Decision } from "doorward/policy";
export const truthy = (decision: Decision): number => { if (decision) return 1; return 0; };
export const joined = where({ a: 1 }) && where({ b: 2 });
export const unawaited = (decision: Promise<Decision>): number => (decision ? 1 : 0);
export const right = (decision: Decision): number => (decision.allowed ? 1 : 0);
`;

test("the project's linter catches a decision or a condition that is used as a boolean", async () => {
  // The text stands in for a file that exists, because typed rules need one that the project includes.
  const [result] = await new ESLint({ cwd: root }).lintText(source, {
    filePath: join(root, "policies/index.ts"),
  });
  const caught = result!.messages.filter(
    ({ ruleId }) => ruleId === "@typescript-eslint/strict-boolean-expressions",
  );
  expect(caught.map(({ line, severity }) => [line, severity])).toEqual([
    [2, 2],
    [3, 2],
    [4, 2],
  ]);
});
