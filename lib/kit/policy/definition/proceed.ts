// A pre-check narrows the context, or adds to it, by handing on what it has checked:
//
//   .before("signedIn", ({ user }) => (user ? proceed({ user }) : deny("signed_out")))

const ADDITIONS = Symbol.for("doorward.proceed");

export interface Proceed<Additions = object> {
  readonly "~additions": Additions;
}

export function proceed<Additions extends object>(additions: Additions): Proceed<Additions> {
  return { [ADDITIONS]: additions } as unknown as Proceed<Additions>;
}

export function additionsOf(result: unknown): object | undefined {
  return (result as { [ADDITIONS]?: object } | null)?.[ADDITIONS];
}
