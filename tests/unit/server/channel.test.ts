import { randomBytes } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { buffer } from "node:stream/consumers";
import { setImmediate as tick } from "node:timers/promises";
import { expect, test } from "vitest";
import { InputError, UnavailableError } from "@/lib/errors";
import { fromFailure, toFailure } from "@/lib/server/channel/failures";
import { Tunnels } from "@/lib/server/channel/tunnels";
import { answerCall, FRONT_CALLS } from "@/lib/server/front/calls";

test("the front answers every call that is made with inFront, each under a name of its own", async () => {
  const made = readdirSync("lib", { recursive: true, encoding: "utf8" })
    .filter((file) => file.endsWith(".ts"))
    .flatMap((file) => [...readFileSync(`lib/${file}`, "utf8").matchAll(/^[^/\n]*\binFront\(\s*"([^"]+)"/gm)])
    .map(([, name]) => name);
  expect([...new Set(FRONT_CALLS.map(({ callName }) => callName))].sort()).toEqual(made.sort());
  await expect(answerCall("nothing", [])).rejects.toThrow("lib/server/front/calls.ts");
});

test.each([new InputError("site", "is unknown"), new UnavailableError("Down."), new Error("A slip.")])(
  "$message reaches the caller as it was thrown",
  (error) => {
    const copy = fromFailure(structuredClone(toFailure(error)));
    expect({ ...copy, message: copy.message }).toEqual({ ...error, message: error.message });
  },
);

test("a tunnel carries little more than is read, and in the end all of it", async () => {
  const near: Tunnels = new Tunnels((message) => queueMicrotask(() => far.receive(message)));
  const far: Tunnels = new Tunnels((message) => queueMicrotask(() => near.receive(message)));
  const [writer, reader] = [near.open(1), far.open(1)];
  const chunks = Array.from({ length: 20 }, () => randomBytes(100_000));
  for (const chunk of chunks) writer.write(chunk);
  writer.end();
  await tick();
  expect(reader.readableLength).toBe(100_000);
  expect((await buffer(reader)).equals(Buffer.concat(chunks))).toBe(true);
});
