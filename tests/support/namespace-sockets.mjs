// Runs in a network namespace and opens sockets there for the test, which can use them from outside.
import { connect, createServer } from "node:net";

process.on("disconnect", () => process.exit());
process.on("message", (/** @type {any} */ { id, listen, to, withinMs }) => {
  const fail = (/** @type {Error} */ error) => process.send?.({ id, error: error.message });
  if (listen) {
    const server = createServer().on("error", fail);
    server.listen(listen, () => process.send?.({ id }, server, () => server.close()));
    return;
  }
  const socket = connect(to).on("error", fail);
  // After a look at the socket, so that a process that had to wait its turn does not report a drop.
  const timer = setTimeout(() => setImmediate(giveUp), withinMs).unref();
  let isSettled = false;
  const settle = () => !isSettled && (isSettled = true);
  const giveUp = () => {
    if (!settle()) return;
    socket.destroy();
    process.send?.({ id });
  };
  socket.on("error", settle).on("connect", () => {
    clearTimeout(timer);
    if (settle()) process.send?.({ id }, socket);
  });
});
