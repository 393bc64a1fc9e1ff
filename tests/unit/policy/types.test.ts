import { join } from "node:path";
import { expect, test } from "vitest";
import { root, typeErrors } from "../../types/compile";

// Each mistake in these files is marked as an expected error, which is itself an error if the mistake compiles.
test.each([
  ["tests/types/policy.types.ts", "tests/types/next.types.tsx"],
  ["tests/fixtures/policy-register/react.types.tsx"],
])("%s compiles, and none of its mistakes does", (...files) => {
  expect(typeErrors(files.map((file) => join(root, file)))).toEqual([]);
});
