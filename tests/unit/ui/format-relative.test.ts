import { expect, test } from "vitest";
import { formatRelative } from "@/components/ui/format-relative";

test.each([
  [-59, "just now"],
  [3, "just now"],
  [30, "in under a minute"],
  [-60, "1 minute ago"],
  [-3_599, "1 hour ago"],
  [4 * 3_600 - 1, "in 4 hours"],
  [30 * 86_400, "in 30 days"],
  [-90 * 86_400, "3 months ago"],
  [-360 * 86_400, "1 year ago"],
])("%i seconds from now reads %j", (seconds, expected) => {
  expect(formatRelative(seconds * 1000, 0)).toBe(expected);
});
