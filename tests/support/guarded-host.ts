import assert from "node:assert/strict";
import { Machine } from "./namespaces";
import { eventually } from "./processes";

export const SERVER_ADDRESS = "203.0.113.2";

/**
 * A host that echoes on ports 22 and 443, between the internet and a machine where the server at `serverUrl`
 * answers. The visitors' addresses, all made up, are those of the internet. `Machine.removeAll` ends it all.
 */
export async function startGuardedHost(serverUrl: string, visitors: string[], echoPorts = [22, 443]) {
  const [host, internet, server] = [new Machine(), new Machine(), new Machine()];
  host.link(internet, ["192.0.2.1/24", "2001:db8:f::1/64"], ["192.0.2.2/24", "2001:db8:f::2/64"]);
  host.link(server, ["203.0.113.1/24"], [`${SERVER_ADDRESS}/24`]);
  host.ip("route add default via 192.0.2.2", "route add default via 2001:db8:f::2");
  internet.ip(...visitors.map((address) => `address add ${address} dev lo`));
  await Promise.all([
    server.serve(3000, serverUrl),
    ...echoPorts.map((port) => host.listen(port, (socket) => socket.pipe(socket))),
  ]);

  const visit = (from: string, port = 22, withinMs?: number) =>
    internet.connect(
      { host: from.includes(":") ? "2001:db8:f::1" : "192.0.2.1", port, localAddress: from },
      withinMs,
    );
  /** One try, which is answered at once or not at all. */
  const opens = async (from: string, port?: number, withinMs = 250) =>
    Boolean((await visit(from, port, withinMs))?.destroy());
  return {
    host,
    internet,
    server,
    url: `http://${SERVER_ADDRESS}:3000`,
    visit,
    opens,
    getsIn: (from: string, port?: number) =>
      eventually(async () => assert.ok(await opens(from, port), `${from} does not get in`)),
    isShutOut: (from: string, port?: number) =>
      eventually(async () => assert.ok(!(await opens(from, port)), `${from} still gets in`)),
    whoGetsIn: (expected: string[], port?: number) =>
      eventually(async () => {
        const opened = await Promise.all(visitors.map((visitor) => opens(visitor, port)));
        assert.deepEqual(
          visitors.filter((_, index) => opened[index]),
          expected,
        );
      }),
  };
}

export function says(program: { output: () => string }, text: string | RegExp) {
  return eventually(() => {
    const output = program.output();
    assert.ok(
      typeof text === "string" ? output.includes(text) : text.test(output),
      `No ${text} in: ${output}`,
    );
  });
}
