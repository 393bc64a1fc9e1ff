// [{"ip": "192.0.2.1"}], an object a line, or a document such as {"data": […]}
import { fieldKey } from "../fields/export-fields";
import type { Format } from "../format";
import { startOf } from "../head";
import { JsonEntries } from "../json/entries";
import { JsonSplitter, type JsonValue } from "../json/values";
import type { Outcome } from "../types";

const AT_ONCE = 2000;

export const json: Format = {
  recognises: ({ lines }) => /^(?:\{|\[\s*(?:[{["\]]|$)|null$)/.test(lines.slice(0, 2).map(startOf).join("")),
  open: ({ texts }, told) => ({
    isExport: ['"maskedIp"', '"watch"', '"counter"'].every((name) =>
      texts.slice(0, 30).some((text) => text.includes(name)),
    ),
    async *read(text) {
      const entries = new JsonEntries(told);
      // An alert's decisions are read with the alert, which may say that they are only simulated.
      const splitter = new JsonSplitter((name) => fieldKey(name) !== "decisions" && entries.isList(name));
      for await (const chunk of text) yield* inBatches(entries, splitter.push(chunk));
      yield* inBatches(entries, splitter.end());
    },
  }),
};

function* inBatches(entries: JsonEntries, values: JsonValue[]): Generator<Outcome[]> {
  const outcomes: Outcome[] = [];
  for (const value of values) {
    for (const outcome of entries.read(value))
      if (outcomes.push(outcome) === AT_ONCE) yield outcomes.splice(0);
  }
  yield outcomes;
}
