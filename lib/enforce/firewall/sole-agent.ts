import { once } from "node:events";
import { createServer } from "node:net";

/**
 * Makes this process the only one that keeps the table, until it ends. Two would undo each other's work.
 * An abstract socket belongs to the network namespace, as the table does, and a crash leaves nothing behind.
 */
export async function becomeSoleAgent(): Promise<void> {
  const server = createServer((socket) => socket.destroy()).unref();
  try {
    await once(server.listen("\0doorward-firewall"), "listening");
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EADDRINUSE") throw error;
    throw new Error(
      'Another "doorward firewall" is running on this machine, and would put its own rules back. Stop it first, such as with "systemctl stop doorward-firewall".',
      { cause: error },
    );
  }
}
