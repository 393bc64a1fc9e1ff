import type { ReactNode } from "react";
import type { Failure } from "./failure.ts";
import type { Page, PageProps } from "./guard-types.ts";
import type { RawInput } from "./input.ts";
import { mark } from "../http/mark.ts";
import { navigation } from "./navigation.ts";
import type { RequestAuthorizer } from "./request-authorizer.ts";
import { markOf, serve, type Guard } from "./serve.ts";

export function wrapPage(guard: Guard, { ofRender, shareWithRender }: RequestAuthorizer): Page {
  const page = async (props: PageProps): Promise<ReactNode> => {
    const served = await serve(guard, {
      kind: "page",
      request: undefined,
      authorizer: ofRender,
      share: (auth) => shareWithRender(auth, guard.options),
      rawInput: () => inputOf(props),
      extra: [props],
    });
    if (served.ok) return served.value as ReactNode;
    const replacement = await guard.config.respond?.page?.(served.failure, served.call);
    return replacement === undefined ? interrupt(served.failure) : replacement;
  };
  return mark(page, markOf("page", guard));
}

async function inputOf(props: PageProps): Promise<RawInput> {
  const params = { ...(await props.params) };
  const value = { ...(await props.searchParams), ...params };
  return { value, isFormField: (name) => !Object.hasOwn(params, name) };
}

async function interrupt({ status, cause }: Failure): Promise<never> {
  const { forbidden, notFound, unauthorized } = await navigation();
  if (status === 401) unauthorized();
  if (status === 403) forbidden();
  // A URL that does not parse names no page.
  if (status === 400 || status === 404) notFound();
  throw cause;
}
