import { once } from "node:events";
import type { Server } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { installationSlot, settings } from "@/lib/config/settings";
import { driverSlot } from "@/lib/db";
import { withdrawWarnings } from "@/lib/db/warning-board";
import { InputError, messageOf } from "@/lib/errors";
import { storedSecret } from "@/lib/identity/sign-in/secret";
import { createFront } from "./front/front";
import { JOBS } from "./jobs";
import type { Close } from "./open-core";
import { openMirrors } from "./open-mirrors";
import { schedule } from "./scheduler";
import { createWeb } from "./web";

const DRAIN_MS = 10_000;

export interface ServerOptions {
  port: number;
  host: string;
  dev?: boolean;
}

/** Serves on top of `openCore`. `url` reaches this very process, whatever `DOORWARD_URL` says. */
export async function startServer({
  port,
  host,
  dev = false,
}: ServerOptions): Promise<{ url: string; close: Close }> {
  const secret = settings().secret ?? (await storedSecret());
  driverSlot.get().readInThreads?.();
  const closeMirrors = await openMirrors();
  const web = createWeb(dev);
  const server = createFront(web);

  const url = await listen(server, port, host);
  installationSlot.set({ url: settings().url ?? url, secret });
  await web.start(server, url);
  const stopJobs = schedule(JOBS);

  return {
    url,
    async close() {
      await drain(server);
      await stopJobs();
      await withdrawWarnings();
      await closeMirrors();
    },
  };
}

async function listen(server: Server, port: number, host: string): Promise<string> {
  try {
    await once(server.listen({ port, host, backlog: 4096 }), "listening");
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === "EADDRINUSE") throw new InputError("--port", `${port} is already in use on ${host}`);
    if (code === "EACCES") throw new InputError("--port", `this user may not listen on ${port}`);
    throw new InputError("--host", `cannot listen on ${host} (${code ?? messageOf(error)})`);
  }
  const name = host === "0.0.0.0" || host === "::" ? "127.0.0.1" : isIPv6(host) ? `[${host}]` : host;
  return `http://${name}:${(server.address() as AddressInfo).port}`;
}

/** Takes no new connection, lets the requests under way finish, and then closes what is left. */
async function drain(server: Server): Promise<void> {
  server.prependListener("request", (_request, response) => response.setHeader("connection", "close"));
  const closing = setInterval(() => server.closeIdleConnections(), 50);
  const cutOff = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
  await new Promise((resolve) => server.close(resolve));
  clearInterval(closing);
  clearTimeout(cutOff);
}
