import { expect, test } from "vitest";
import { placeErrors } from "@/components/ui/form-errors";

const failure = { ok: false, error: "invalid", message: "Check the form." } as const;

test("an error goes to its field, also from an item of a list", () => {
  const fields = { name: ["Too long"], "recipients.2": ["Not an email"] };
  const placed = placeErrors({ ...failure, fields }, ["name", "recipients"]);
  expect(Object.fromEntries(placed.fields)).toEqual({ name: "Too long", recipients: "Not an email" });
  expect(placed.general).toEqual([]);
});

test("an error that no field can show is still shown", () => {
  expect(placeErrors({ ...failure, fields: { site: ["Unknown"] } }, ["name"]).general).toEqual([
    "site: Unknown",
  ]);
  expect(placeErrors(failure, ["name"]).general).toEqual(["Check the form."]);
});
