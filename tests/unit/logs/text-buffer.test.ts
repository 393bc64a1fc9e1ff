import fc from "fast-check";
import { expect, test } from "vitest";
import { TextBuffer } from "@/lib/text/text-buffer";

test("each take gives the texts that were added since the last, whatever their size and characters", () => {
  const text = fc
    .tuple(fc.constantFrom("a", "é", "€", "😀"), fc.nat(10_000))
    .map(([char, n]) => char.repeat(n));
  fc.assert(
    fc.property(fc.array(fc.array(text)), (takes) => {
      const buffer = new TextBuffer();
      for (const texts of takes) {
        for (const added of texts) buffer.add(added);
        expect(Buffer.from(buffer.take()).toString()).toBe(texts.join(""));
      }
    }),
  );
});
