import { once } from "node:events";
import { type AddressInfo, connect, createServer, type Socket } from "node:net";

/**
 * Passes connections on to a loopback port. With `from` they arrive from that loopback address, which a browser
 * cannot choose by itself. `hang` holds every byte back until `resume`, as a frozen server would.
 */
export async function startRelay(port: number, { from }: { from?: string } = {}) {
  const sockets = new Set<Socket>();
  let held: (() => void)[] | undefined;
  const server = createServer((inbound) => {
    const outbound = connect({ port, host: "127.0.0.1", localAddress: from });
    for (const [source, target] of [
      [inbound, outbound],
      [outbound, inbound],
    ] as const) {
      const pass = (step: () => void) => void (held ? held.push(step) : step());
      sockets.add(source.setNoDelay());
      source.on("data", (chunk) => pass(() => target.write(chunk)));
      source.on("error", () => undefined).on("close", () => pass(() => target.end()));
    }
  }).listen(0, "127.0.0.1");
  await once(server, "listening");
  return {
    port: (server.address() as AddressInfo).port,
    hang: () => void (held ??= []),
    resume: () => {
      const steps = held ?? [];
      held = undefined;
      for (const step of steps) step();
    },
    close() {
      server.close();
      for (const socket of sockets) socket.destroy();
    },
  };
}
