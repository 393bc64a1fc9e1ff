import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import type Provider from "oidc-provider";

const form = (problem = "") => `<!doctype html>
<html lang="en">
<title>Identity provider</title>
<form method="post">
  <p>${problem}</p>
  <label>Username <input name="username" autofocus></label>
  <button>Continue</button>
</form>
</html>`;

/** The provider's login page: a known username is enough, and consent is taken as given. */
export async function serveLogin(
  provider: Provider,
  request: IncomingMessage,
  response: ServerResponse,
  { isAccount, resource }: { isAccount: (name: string) => boolean; resource: string },
) {
  const { params } = await provider.interactionDetails(request, response);
  const accountId = new URLSearchParams(await text(request)).get("username");
  if (accountId === null || !isAccount(accountId)) {
    response.setHeader("content-type", "text/html; charset=utf-8");
    response.end(form(accountId === null ? "" : "Unknown username"));
    return;
  }

  const grant = new provider.Grant({ accountId, clientId: String(params.client_id) });
  grant.addOIDCScope(String(params.scope));
  grant.addResourceScope(resource, String(params.scope));
  await provider.interactionFinished(request, response, {
    login: { accountId },
    consent: { grantId: await grant.save() },
  });
}
