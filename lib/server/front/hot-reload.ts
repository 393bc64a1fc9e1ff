// `npm run dev` alone: Next.js tells the browser of changed pages over a WebSocket.
import { IncomingMessage } from "node:http";
import { type Duplex, pipeline } from "node:stream";
import { clientOf } from "./client";
import { arrivalOf } from "./hand-over";
import type { Supervisor } from "./supervisor";

/** Node would give every offer of an upgrade to the one listener below. All others must be answered as HTTP/1.1. */
export class DevRequest extends IncomingMessage {
  declare private offersUpgrade: boolean;

  get upgrade(): boolean {
    return this.offersUpgrade && (this.method === "CONNECT" || this.url?.startsWith("/_next/") === true);
  }

  set upgrade(offered: boolean) {
    this.offersUpgrade = offered;
  }
}

export async function passUpgrade(
  supervisor: Supervisor,
  request: IncomingMessage,
  socket: Duplex,
): Promise<void> {
  socket.on("error", () => undefined);
  const dashboard = await supervisor.serving();
  if (!dashboard) return void socket.destroy();
  const tunnel = dashboard.connect(arrivalOf(request, clientOf(request)));
  const headers = Object.entries(request.headers).map(([name, value]) => `${name}: ${String(value)}\r\n`);
  tunnel.write(`GET ${request.url} HTTP/1.1\r\n${headers.join("")}\r\n`, "latin1");
  pipeline(socket, tunnel, socket, () => undefined);
}
