import { unstable_rethrow } from "next/navigation";

export interface ActionFailure {
  ok: false;
  error: string;
  message: string;
  fields?: Record<string, string[]>;
}

export type ActionResult<Data> = { ok: true; data: Data } | ActionFailure;

export type Action<Input, Data> = (input: Input) => Promise<ActionResult<Data>>;

/** A toast's text. Only a client component can pass the function. */
export type SuccessMessage<Data> = string | ((data: Data) => string);

/** Turns a lost connection or a crash into a failure, so that the page and what was typed survive it. */
export async function callAction<Input, Data>(
  action: Action<Input, Data>,
  input: Input,
): Promise<ActionResult<Data>> {
  try {
    return await action(input);
  } catch (error) {
    // An action's redirect() arrives as an exception that the router must see.
    unstable_rethrow(error);
    console.error(error);
    return {
      ok: false,
      error: "request_failed",
      message: "The server did not confirm this. Check your connection, or reload the page and try again.",
    };
  }
}
