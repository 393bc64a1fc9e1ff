import { once } from "node:events";
import type { Server } from "node:http";
import { type AddressInfo, isIPv6 } from "node:net";
import { installationSlot, settings } from "@/lib/config/settings";
import { withdrawWarnings } from "@/lib/db/warning-board";
import { InputError, messageOf } from "@/lib/errors";
import { storedSecret } from "@/lib/identity/sign-in/secret";
import { log } from "@/lib/runtime/log";
import { createFront } from "./front/front";
import { FRONT_JOBS } from "./front/jobs";
import { Supervisor } from "./front/supervisor";
import type { Close } from "./open-core";
import { openMirrors } from "./open-mirrors";
import { schedule } from "./scheduler";

const DRAIN_MS = 10_000;

export interface ServerOptions {
  port: number;
  host: string;
  dev?: boolean;
}

/**
 * Makes this process the front, on top of `openCore`, and starts the dashboard's.
 * `url` reaches this very process, whatever `DOORWARD_URL` says.
 */
export async function startServer({
  port,
  host,
  dev = false,
}: ServerOptions): Promise<{ url: string; close: Close }> {
  const supervisor = new Supervisor(dev);
  const secret = settings().secret ?? (await storedSecret());
  const closeMirrors = await openMirrors();
  const server = createFront(supervisor);

  const url = await listen(server, port, host);
  const installation = { url: settings().url ?? url, listensAt: url, secret };
  installationSlot.set(installation);
  // A slip in the deployment's own code must not take the protected sites down.
  process.on("uncaughtException", (error) => log().error({ err: error }, "An error was not caught"));
  const stopJobs = schedule(FRONT_JOBS);
  await supervisor.start({ type: "start", installation, frontUrl: url, dev });

  return {
    url,
    async close() {
      supervisor.prepareToStop();
      await drain(server);
      await supervisor.stop();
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
