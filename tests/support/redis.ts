import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { connect } from "node:net";
import { eventually, findProgram, freePort, stopProcess } from "./processes";

export const redisServer = findProgram("redis-server");

export async function startRedis(more: string[] = []) {
  const port = await freePort();
  let child: ChildProcess;

  async function start() {
    child = spawn(redisServer!, ["--port", String(port), "--bind", "127.0.0.1", "--save", "", ...more], {
      stdio: "ignore",
    });
    await eventually(async () => {
      const socket = connect(port, "127.0.0.1");
      await once(socket, "connect");
      socket.destroy();
    });
  }
  await start();
  return {
    url: `redis://127.0.0.1:${port}`,
    start,
    stop: () => stopProcess(child, "SIGKILL"),
    signal: (name: NodeJS.Signals) => child.kill(name),
  };
}
