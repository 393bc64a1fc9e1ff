import assert from "node:assert/strict";
import { execFile, spawn } from "node:child_process";
import { once } from "node:events";
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import type { Answer } from "@/tests/support/http";
import { findProgram, stopProcess } from "@/tests/support/processes";
import { afterwards } from "./measure";

export const wrk = findProgram("wrk");

/** A script with which wrk asks about these visitors in turn. */
export function writeScript(folder: string, headers: Record<string, string>, visitors: string[]): string {
  const file = join(folder, "gate.lua");
  const fixed = Object.entries(headers).map(([name, value]) => `wrk.headers["${name}"] = "${value}"`);
  writeFileSync(
    file,
    `${fixed.join("\n")}
    local requests, at = {}, 0
    function init()
      for ip in string.gmatch("${visitors.join(" ")}", "%S+") do
        wrk.headers["x-forwarded-for"] = ip
        requests[#requests + 1] = wrk.format()
      end
    end
    function request()
      at = at % #requests + 1
      return requests[at]
    end
    function done(summary)
      local errors = summary.errors
      print(summary.requests, summary.duration, errors.status, errors.connect + errors.read + errors.write + errors.timeout)
    end`,
  );
  return file;
}

/** Requests a second, all of which must have been refused, or else none. */
export async function load(url: string, script: string, refused: boolean): Promise<number> {
  const { stdout } = await promisify(execFile)(wrk!, [
    "-t1",
    "-c16",
    "-d1s",
    "-s",
    script,
    `${url}/api/v1/gate`,
  ]);
  const [requests, microseconds, refusals, failures] = stdout
    .trim()
    .split("\n")
    .at(-1)!
    .split("\t")
    .map(Number);
  assert.deepEqual([refusals, failures], [refused ? requests : 0, 0]);
  return (requests! * 1e6) / microseconds!;
}

/** It does no work, and answers 204 or else what it is given. */
export async function startBareServer(fixed?: Answer): Promise<string> {
  const { date, connection, ...headers } = fixed?.headers ?? {};
  const answer = fixed
    ? `writeHead(${fixed.status}, ${JSON.stringify(headers)}).end(${JSON.stringify(fixed.text)})`
    : "writeHead(204).end()";
  const code = `const server = require("node:http")
    .createServer((request, response) => response.${answer})
    .listen(0, "127.0.0.1", () => process.stdout.write(String(server.address().port)));`;
  const child = spawn(process.execPath, ["-e", code]);
  afterwards(() => stopProcess(child));
  const [port] = (await once(child.stdout, "data")) as [Buffer];
  return `http://127.0.0.1:${port.toString()}`;
}
