import type { IncomingMessage, ServerResponse } from "node:http";
import { pipeline } from "node:stream/promises";
import { formatNetwork } from "@/lib/address";
import { auditDenial } from "@/lib/audit/refusals";
import { parseInput } from "@/lib/config/fields";
import { bouncerCredentials, FORBIDDEN } from "@/lib/enforce/bouncer/credentials";
import { decisionsInput, findDecisions } from "@/lib/enforce/bouncer/find-decisions";
import { isDoorwardError } from "@/lib/errors";
import { authenticate } from "@/lib/identity/authenticate";
import { isNotAuthorizedError } from "@/lib/kit/policy";
import { type Auth, siteOf } from "@/policies";
import { JSON_TYPE } from "../api-error";
import { clientOf } from "./client";
import { send } from "./send";

const HEADERS = { "content-type": JSON_TYPE, "cache-control": "no-store" };

/** A bouncer in live mode asks this about each visitor, as a proxy asks the gate. */
export async function answerBouncer(
  request: IncomingMessage,
  response: ServerResponse,
  query: Record<string, string>,
): Promise<void> {
  const ip = formatNetwork(clientOf(request).address);
  let auth: Auth | undefined;
  try {
    ({ auth } = await authenticate(bouncerCredentials(request.headers)));
    const input = parseInput(decisionsInput, query);
    if (request.method === "HEAD") {
      await auth.authorize("address.list", { siteId: siteOf(auth, input.site) });
      return void response.writeHead(200, HEADERS).end();
    }
    const body = await findDecisions(auth, input, { ip, userAgent: request.headers["user-agent"] ?? "" });
    if (typeof body === "string") send(response, { status: 200, headers: HEADERS, body });
    else await pipeline(body, response.writeHead(200, HEADERS));
  } catch (error) {
    if (isNotAuthorizedError(error))
      void auditDenial({ ...auth!.context, origin: { ip, requestId: null } }, error);
    else if (!isDoorwardError(error) || ![401, 403].includes(error.status)) throw error;
    send(response, FORBIDDEN);
  }
}
