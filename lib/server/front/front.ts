import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { type Client, formatNetwork } from "@/lib/address";
import { auditDenial } from "@/lib/audit/refusals";
import { DoorwardError, InputError } from "@/lib/errors";
import { authenticate, knownKey } from "@/lib/identity/authenticate";
import { isNotAuthorizedError } from "@/lib/kit/policy";
import { visitOf } from "@/lib/spam/appeals/blocked-page";
import { type Block, findBlock } from "@/lib/spam/blocklist/lookup";
import { noticeUntrustedProxy } from "@/lib/spam/untrusted-proxy";
import { DEFAULT_SITE } from "@/lib/sites/built-in";
import type { Auth } from "@/policies";
import { describeError, errorReply } from "../api-error";
import { blockedReply, carriesCredentials, isOpenToTheBlocked, passesBlock } from "./blocked";
import { awaitBody, hasBody } from "./body";
import { clientOf, dropUntrustedToken, peerOf, viaTrustedProxy } from "./client";
import { handOver, outerClient } from "./hand-over";
import { HOT_ROUTES, type HotRoute, type KeyedRoute } from "./hot-routes";
import { createHttpServer } from "./http-server";
import { send, sendWhenReady } from "./send";
import type { Supervisor } from "./supervisor";

/** Routes under this path stream a file, and limit its size themselves. */
const UPLOADS = /^\/uploads(\/[\w-]+)+$/;

type Handled = void | Promise<void>;

/** The server that every request meets first. It stays synchronous for as long as memory has the answer. */
export function createFront(supervisor: Supervisor): Server {
  function route(request: IncomingMessage, response: ServerResponse, path: string): Handled {
    dropUntrustedToken(request);
    const hot = HOT_ROUTES.get(path);
    if (hot) return serveHot(hot, request, response, path);

    const outer = outerClient(request);
    const client = outer ?? clientOf(request);
    if (!outer && "x-forwarded-for" in request.headers && !viaTrustedProxy(request))
      noticeUntrustedProxy(peerOf(request));

    const block = findBlock(DEFAULT_SITE, client.address);
    const admit = (): Handled => {
      if (path.includes("%")) requireDecodable(path);
      return handOver(supervisor, request, response, path, client);
    };
    if (!block || isOpenToTheBlocked(path)) return admit();
    if (!carriesCredentials(request)) return refuse(request, response, path, client, block);
    return passesBlock(request).then((passes) =>
      passes ? admit() : refuse(request, response, path, client, block),
    );
  }

  function serve(request: IncomingMessage, response: ServerResponse, path: string): void {
    try {
      const handled = route(request, response, path);
      if (handled instanceof Promise) handled.catch((error: unknown) => fail(response, error));
    } catch (error) {
      fail(response, error);
    }
  }

  return createHttpServer(supervisor, (request, response) => {
    const { url = "/" } = request;
    const query = url.indexOf("?");
    const path = query < 0 ? url : url.slice(0, query);
    if (hasBody(request) && !UPLOADS.test(path))
      awaitBody(request, response, () => serve(request, response, path), HOT_ROUTES.get(path)?.largestBody);
    else serve(request, response, path);
  });
}

/** Next.js would answer 500. */
function requireDecodable(path: string): void {
  try {
    decodeURIComponent(path);
  } catch {
    throw new InputError("path", "has a % that starts no valid escape");
  }
}

function serveHot(
  route: HotRoute,
  request: IncomingMessage,
  response: ServerResponse,
  path: string,
): Handled {
  if (route.methods?.includes(request.method ?? "") === false) {
    response.setHeader("allow", route.methods.join(", "));
    throw new DoorwardError(405, "method_not_allowed", `Use ${route.methods[0]}.`);
  }
  if (route.open) return route.handle(request, response);
  const key = knownKey(request.headers);
  if (key) return handleHot(route, key.auth, request, response);
  return authenticate(request.headers).then(
    ({ auth }) => handleHot(route, auth, request, response),
    (error: unknown) => {
      const client = clientOf(request);
      const block = findBlock(DEFAULT_SITE, client.address);
      if (!block) throw error;
      return refuse(request, response, path, client, block);
    },
  );
}

function handleHot(
  route: KeyedRoute,
  auth: Auth,
  request: IncomingMessage,
  response: ServerResponse,
): Handled {
  const handled = route.handle(auth, request, response);
  if (!(handled instanceof Promise)) return;
  return handled.catch((error: unknown) => {
    const origin = { ip: formatNetwork(clientOf(request).address), requestId: null };
    if (isNotAuthorizedError(error)) void auditDenial({ ...auth.context, origin }, error);
    throw error;
  });
}

function refuse(
  request: IncomingMessage,
  response: ServerResponse,
  path: string,
  client: Client,
  block: Block,
): Handled {
  return sendWhenReady(response, blockedReply(request, path, visitOf(DEFAULT_SITE, client.address, block)));
}

function fail(response: ServerResponse, error: unknown): void {
  send(response, errorReply(describeError(error)));
}
