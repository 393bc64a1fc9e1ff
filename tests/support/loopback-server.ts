import { once } from "node:events";
import { createServer, type RequestListener } from "node:http";
import type { AddressInfo } from "node:net";

/** An HTTP server on a free loopback port, which can stop and come back on the same one. */
export async function startLoopbackServer(listener: RequestListener) {
  const server = createServer((request, response) => {
    // A kept-alive socket would outlive a stop in the caller's pool and fail its first request afterwards.
    response.setHeader("connection", "close");
    listener(request, response);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  const { port } = server.address() as AddressInfo;

  return {
    url: `http://127.0.0.1:${port}`,
    stop: async () => {
      if (!server.listening) return;
      const closed = once(server.close(), "close");
      server.closeAllConnections();
      await closed;
    },
    restart: async () => {
      if (!server.listening) await once(server.listen(port, "127.0.0.1"), "listening");
    },
  };
}
