import type { FailureBody } from "./failure.ts";

export type ActionFailure = { ok: false } & FailureBody;
export type ActionResult<Data> = { ok: true; data: Data } | ActionFailure;

/** What is left to send once some fields are bound. */
export type Unbound<Given, Name extends PropertyKey> = Given extends unknown
  ? Omit<Given, Name> | (object extends Omit<Given, Name> ? void : never)
  : never;

/** Without `strict`, as in the tsconfig.json that Next.js writes, `useActionState` would take the input for its state. */
type IfStrict<Input> = ((narrow: "") => void) extends (wide: string) => void ? never : Input;

// A call takes the first signature that fits, an assignment any, and inference the last.
export interface Action<Given, Data> {
  /** The form that `useActionState` calls. */
  (previous: unknown, input: Given | FormData): Promise<ActionResult<Data>>;
  (input: Given | FormData): Promise<ActionResult<Data>>;
  /** For `<form action>`, which takes no function that returns something. */
  (form: FormData): Promise<void>;
  /** From `payload`, `useActionState` learns what may be submitted. */
  (input: IfStrict<Given | FormData>, ...payload: (Given | FormData)[]): Promise<ActionResult<Data>>;

  /** Fixes some fields of the input. A form cannot overwrite them. An object with `ok` would be taken for a result. */
  bind<Name extends Exclude<keyof Given, "ok">>(
    thisArg: unknown,
    values: Pick<Given, Name> & object,
  ): Action<Unbound<Given, Name>, Data>;
  bind(thisArg: unknown, input: Given | FormData): () => Promise<ActionResult<Data>>;
  bind(thisArg: unknown, previous?: ActionResult<unknown> | null): Action<Given, Data>;
}
