// A sample is named after its format. Above each of its lines stands what that line gives, behind "#= ".
import { expect, test } from "vitest";
import { IMPORT_FORMATS } from "@/lib/lists/formats";
import { read, SAMPLES } from "./reading";

function described({ ip, durationMs, expiresAt, reason }) {
  const end = durationMs
    ? ` for ${durationMs / 1000} s`
    : expiresAt
      ? ` until ${expiresAt.toISOString()}`
      : "";
  return `${ip}${end}${reason ? ` | ${reason}` : ""}`;
}

test("every format has a sample", () => {
  expect(new Set(SAMPLES.map(({ format }) => format))).toEqual(new Set(IMPORT_FORMATS));
});

test.each(SAMPLES)(
  "$name is recognised, and each line gives its answer",
  async ({ format, text, answers }) => {
    const list = await read(text);
    expect(list.entries.map((entry) => [entry.line, described(entry)])).toEqual(
      answers.filter(({ answer }) => !answer.startsWith("skip ")).map(({ line, answer }) => [line, answer]),
    );
    expect(list.skipped).toEqual(
      answers
        .filter(({ answer }) => answer.startsWith("skip "))
        .map(({ line, answer }) => ({ line, reason: expect.stringContaining(answer.slice(5)) })),
    );
    expect(list.format).toBe(format);
  },
);
