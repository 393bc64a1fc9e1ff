import { actionInput } from "./action-input.ts";
import type { ActionResult } from "./action-types.ts";
import { calls } from "./current-call.ts";
import { bodyOf } from "./failure.ts";
import { mark } from "../http/mark.ts";
import { markOf, serve, type Guard } from "./serve.ts";

export function wrapAction(guard: Guard): (...given: unknown[]) => Promise<ActionResult<unknown>> {
  const { config } = guard;
  let warned = false;
  const onOverride = (field: string): void => {
    if (warned) return;
    warned = true;
    console.warn(
      `doorward: an action ignored the "${field}" that was sent, because a bound value has that name. ` +
        "If that value is the first state of useActionState, start with null, or give the state a boolean `ok`.",
    );
  };
  const action = async (...given: unknown[]): Promise<ActionResult<unknown>> => {
    const call = { kind: "action", request: undefined } as const;
    const outer = calls.getStore();
    const served = await serve(guard, {
      ...call,
      // An action that another handler calls is part of the same request.
      authorizer: () => (outer?.owner === config ? outer.requestAuth : undefined) ?? config.authorizer(call),
      rawInput: () => actionInput(given, onOverride),
      extra: [],
    });
    if (served.ok) return { ok: true, data: served.value };
    return (
      (await config.respond?.action?.(served.failure, served.call)) ?? {
        ok: false,
        ...bodyOf(served.failure),
      }
    );
  };
  return mark(action, markOf("action", guard));
}
