/** An own field of untrusted JSON, so that a name such as `constructor` finds nothing. */
export function jsonField(value: unknown, name: string): unknown {
  if (typeof value !== "object" || value === null || Array.isArray(value)) return undefined;
  return Object.hasOwn(value, name) ? (value as Record<string, unknown>)[name] : undefined;
}
