// A pre-check narrows the context, or adds to it, by handing on what it has checked:
//
//   .before("signedIn", ({ user }) => (user ? proceed({ user }) : deny("signed_out")))

const ADDITIONS = Symbol.for("doorward.proceed");

export interface Proceed<Additions = object> {
  readonly "~additions": Additions;
}

class Proceeding {
  declare readonly [ADDITIONS]: object;

  constructor(additions: object) {
    this[ADDITIONS] = additions;
  }
}

export function proceed<Additions extends object>(additions: Additions): Proceed<Additions> {
  return new Proceeding(additions) as unknown as Proceed<Additions>;
}

/** Narrowing hands back what the context already holds, and then nothing need be copied. */
export function extend(context: object, additions: object): object {
  for (const key in additions) {
    if (additions[key as never] !== context[key as never]) return { ...context, ...additions };
  }
  return context;
}

export function additionsOf(result: unknown): object | undefined {
  return (result as { [ADDITIONS]?: object } | null)?.[ADDITIONS];
}
