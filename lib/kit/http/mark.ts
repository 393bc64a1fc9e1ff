export type Kind = "action" | "route" | "page";

/** What stands between a caller and a handler. */
export type Mark = { kind: Kind } & (
  { access: "rule"; rule: string } | { access: "byHand" } | { access: "token" } | { access: "public" }
);

const MARK = Symbol.for("doorward.guard");

export function mark<Wrapped extends object>(wrapped: Wrapped, value: Mark): Wrapped {
  return Object.defineProperty(wrapped, MARK, { value });
}

/** How a function is guarded, or `undefined` if no wrapper made it. */
export function guardOf(exported: unknown): Mark | undefined {
  return typeof exported === "function" ? (exported as { [MARK]?: Mark })[MARK] : undefined;
}
