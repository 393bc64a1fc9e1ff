import type { IncomingMessage, ServerResponse } from "node:http";
import { startLoopbackServer } from "./loopback-server";

type Step = Record<string, unknown> | ((response: ServerResponse) => void);

/** A range with the milliseconds that it has left, or with no end. */
export const ban = (range: string, ms?: number) => ({
  range,
  expiresAt: ms === undefined ? null : new Date(Date.now() + ms).toISOString(),
});

/** A feed of blocks that says what the test tells it to, for answers that a real server gives only by chance. */
export async function startScriptedFeed() {
  const steps: Step[] = [];
  const requests: IncomingMessage[] = [];
  let held: ServerResponse | undefined;
  let sent = 0;

  function answer() {
    if (!held || held.closed || steps.length === 0) return;
    const [response, step] = [held, steps.shift()!];
    held = undefined;
    if (typeof step === "function") return step(response);
    response.end(
      JSON.stringify({ reset: false, add: [], remove: [], more: false, cursor: `c${++sent}`, ...step }),
    );
  }

  const server = await startLoopbackServer((request, response) => {
    requests.push(request);
    held = response;
    answer();
  });
  return {
    ...server,
    requests,
    /** A request that it holds, and what it had yet to send, go with it. */
    stop() {
      [held, steps.length] = [undefined, 0];
      return server.stop();
    },
    /** Each is a page, less what is usual in one, or writes an answer itself. */
    send(...more: Step[]) {
      steps.push(...more);
      answer();
    },
  };
}
