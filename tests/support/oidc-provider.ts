/*
 * const provider = await startOidcProvider({
 *   accounts: { staff: { email: "staff@example.com", realm_access: { roles: ["moderators"] } } },
 *   client: { id: "dashboard", secret: "secret", redirectUris: [callbackUrl] },
 * });
 * const token = await provider.accessToken("staff");
 *
 * In a browser, its login page has the field Username and the button Continue.
 */
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { SignJWT, type JWTHeaderParameters } from "jose";
import Provider, { type Configuration, type JWK } from "oidc-provider";
import { startLoopbackServer } from "./loopback-server.ts";
import { serveLogin } from "./oidc-login.ts";

type Claims = Record<string, unknown>;

export interface OidcProviderOptions {
  /** Claims by username, which is also the subject. Read at each sign-in, so a test can change them. */
  accounts: Record<string, Claims>;
  /** The audience of access tokens. Default: `doorward`. */
  audience?: string;
  client?: { id: string; secret: string; redirectUris: string[] };
}

export type OidcProvider = Awaited<ReturnType<typeof startOidcProvider>>;

const RESOURCE = "urn:doorward:api";
const SCOPE = "openid email profile";
const LIFETIME = 300;
const unusedClient = { id: "dashboard", secret: "secret", redirectUris: ["http://127.0.0.1/callback"] };

function newKey() {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  return { privateKey, kid: randomUUID() };
}

function configure(
  { accounts, audience, client }: Required<OidcProviderOptions>,
  keys: JWK[],
): Configuration {
  const claimsOf = (name: string) => ({ preferred_username: name, ...accounts[name] });
  return {
    jwks: { keys },
    clients: [{ client_id: client.id, client_secret: client.secret, redirect_uris: client.redirectUris }],
    cookies: { keys: ["only for tests"] },
    pkce: { required: () => false },
    ttl: { AccessToken: LIFETIME, IdToken: LIFETIME, Interaction: 3600, Session: 3600, Grant: 3600 },
    claims: {
      openid: ["sub", "typ", "realm_access", "resource_access", "groups"],
      email: ["email", "email_verified"],
      profile: ["name", "preferred_username"],
    },
    conformIdTokenClaims: false,
    findAccount: (_context, sub) =>
      Object.hasOwn(accounts, sub)
        ? { accountId: sub, claims: () => ({ ...claimsOf(sub), sub, typ: "ID" }) }
        : undefined,
    extraTokenClaims: (_context, token) => ({
      typ: "Bearer",
      azp: client.id,
      ...("accountId" in token && claimsOf(token.accountId)),
    }),
    interactions: { url: (_context, { uid }) => `/login/${uid}` },
    // The stock error page loads a font from another host.
    renderError: (context, error) => void (context.body = error),
    features: {
      devInteractions: { enabled: false },
      resourceIndicators: {
        enabled: true,
        defaultResource: () => RESOURCE,
        useGrantedResource: () => true,
        getResourceServerInfo: () => ({ scope: SCOPE, audience, accessTokenFormat: "jwt" }),
      },
    },
  };
}

/** A real OpenID provider on loopback whose tokens carry claims shaped like Keycloak's. */
export async function startOidcProvider({
  accounts,
  audience = "doorward",
  client = unusedClient,
}: OidcProviderOptions) {
  const requests: string[] = [];
  let keys = [newKey()];

  const server = await startLoopbackServer((request, response) => {
    requests.push(request.url!);
    const isAccount = (name: string) => Object.hasOwn(accounts, name);
    const served = request.url!.startsWith("/login/")
      ? serveLogin(provider, request, response, { isAccount, resource: RESOURCE })
      : provider.callback()(request, response);
    served.catch((error) => response.writeHead(500).end(String(error)));
  });
  const issuer = server.url;

  function build() {
    const jwks = keys.map(({ privateKey, kid }) => ({ ...privateKey.export({ format: "jwk" }), kid }));
    return new Provider(issuer, configure({ accounts, audience, client }, jwks));
  }
  let provider = build();

  return {
    issuer,
    discoveryUrl: `${issuer}/.well-known/openid-configuration`,
    /** The paths asked for so far. The keys are at `/jwks`. */
    requests,
    stop: server.stop,
    restart: server.restart,

    /** An access token as the provider issues it, without the trip through a browser. */
    async accessToken(account: string, options: { audience?: string } = {}) {
      const token = new provider.AccessToken({
        accountId: account,
        client: (await provider.Client.find(client.id))!,
        grantId: randomUUID(),
        gty: "authorization_code",
        scope: SCOPE,
        resourceServer: { scope: SCOPE, audience: options.audience ?? audience, accessTokenFormat: "jwt" },
      });
      return token.save();
    },

    /** Signs what the provider would never issue, with its current key. `undefined` removes a default. */
    sign(claims: Claims, header: Partial<JWTHeaderParameters> = {}) {
      const { privateKey, kid } = keys[0]!;
      const exp = Math.floor(Date.now() / 1000) + LIFETIME;
      return new SignJWT({ iss: issuer, aud: audience, sub: "subject", exp, ...claims })
        .setProtectedHeader({ alg: "RS256", kid, ...header })
        .sign(privateKey);
    },

    /** Signs with a new key from now on. The old ones stay published unless `withdraw` is set. */
    rotateKeys({ withdraw = false } = {}) {
      keys = [newKey(), ...(withdraw ? [] : keys)];
      provider = build();
    },
  };
}
