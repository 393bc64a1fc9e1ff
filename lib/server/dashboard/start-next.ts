import { readFileSync } from "node:fs";
import type { IncomingMessage, Server, ServerResponse } from "node:http";
import { createRequire } from "node:module";
import { join } from "node:path";
import type createNext from "next";
import { packagePath } from "@/lib/runtime/package-root";

export type Handler = (request: IncomingMessage, response: ServerResponse) => Promise<void>;

/** The built application carries its own copy of Next.js in dist/web, whatever version a host has installed. */
export async function startNext(server: Server, frontUrl: string, dev: boolean): Promise<Handler> {
  const dir = dev ? packagePath() : packagePath("dist", "web");
  Object.assign(process.env, {
    NODE_ENV: dev ? "development" : "production",
    NEXT_TELEMETRY_DISABLED: "1",
    // Where Next.js calls itself. Left to itself, it would take that from the Host header.
    __NEXT_PRIVATE_ORIGIN: frontUrl,
    // next-auth then takes its origin from the forwarding headers, which are always overwritten.
    AUTH_TRUST_HOST: "true",
  });
  // A host application's settings for its own next-auth are not ours.
  for (const name of ["NEXTAUTH_URL", "NEXTAUTH_URL_INTERNAL", "VERCEL"]) delete process.env[name];
  if (!dev) {
    const built = JSON.parse(readFileSync(join(dir, ".next", "required-server-files.json"), "utf8")) as {
      config: object;
    };
    process.env.__NEXT_PRIVATE_STANDALONE_CONFIG = JSON.stringify(built.config);
  }
  const next = createRequire(join(dir, "package.json"))("next") as typeof createNext;
  const { hostname, port } = new URL(frontUrl);
  const app = next({ dev, dir, hostname, port: Number(port || 80), httpServer: server });
  await (dev ? app.prepare() : quietly(() => app.prepare()));
  return app.getRequestHandler();
}

/** Next.js prints how long its configuration took, whatever its options say. Stdout is for our own lines. */
async function quietly(work: () => Promise<void>): Promise<void> {
  const { log } = console;
  console.log = () => undefined;
  try {
    await work();
  } finally {
    console.log = log;
  }
}
