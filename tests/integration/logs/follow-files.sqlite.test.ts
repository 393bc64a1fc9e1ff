import { execFileSync } from "node:child_process";
import { appendFileSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test } from "vitest";
import { STEP_BYTES } from "@/lib/logs/follow/cursor";
import { FileSource } from "@/lib/logs/follow/file-source";
import { eventually, findProgram, scratchFolder } from "../../support/processes";

const logrotate = findProgram("logrotate");

function setUp(name = "app.log", before = "old\nhalf") {
  const folder = scratchFolder();
  const log = join(folder, "logs/app.log");
  mkdirSync(join(folder, "logs"), { mode: 0o755 });
  if (before) writeFileSync(log, before);
  const said: string[] = [];
  const open = (saved) =>
    new FileSource(join(folder, "logs", name), { saved, fromStart: false, say: (text) => said.push(text) });
  let source = open(undefined);
  onTestFinished(() => {
    source.close();
    rmSync(folder, { recursive: true });
  });
  const read = () => {
    const lines: string[] = [];
    for (let next = source.next(); next; next = source.next()) lines.push(...next.lines);
    return lines;
  };
  return {
    log,
    said,
    read,
    readOneStep: () => source.next()!.lines,
    write: (text) => appendFileSync(log, text),
    rotate: (mode) => {
      writeFileSync(join(folder, "conf"), `${log} {\nrotate 9\n${mode.replaceAll(" ", "\n")}\n}\n`, {
        mode: 0o644,
      });
      // Files get their times from a clock that ticks every few milliseconds.
      execFileSync("sh", ["-c", `sleep 0.02; ${logrotate} -f -s state conf; sleep 0.02`], { cwd: folder });
    },
    whileStopped: (work) => {
      const saved = JSON.parse(JSON.stringify(source.place()));
      source.close();
      work();
      source = open(saved);
    },
  };
}

test("starts at the end, and waits for the rest of a half-written line", () => {
  const { read, write } = setUp();
  expect(read()).toEqual([]);
  write(" done\r\nnext");
  expect(read()).toEqual(["half done"]);
});

test("the rest of an endless line is no line of its own", () => {
  const { read, write } = setUp();
  write(`${"x".repeat(2.5 * STEP_BYTES)}\nnext\n`);
  expect(read().map((line) => line.length)).toEqual([65_537, 4]);
});

test.each(["app.log", "*.log"])("%s is read from its start when it appears later", async (name) => {
  const { read, write, said } = setUp(name, "");
  expect(said).toEqual([expect.stringContaining("Waiting")]);
  write("one\n");
  await eventually(() => expect(read()).toEqual(["one"]));
});

describe
  .skipIf(!logrotate)
  .each(["create", "nocreate", "copytruncate", "create compress", "copytruncate compress delaycompress"])(
  "logrotate's %s",
  (mode) => {
    test.each(["app.log", "app.log*"])("loses and repeats no line of %s, running or stopped", (name) => {
      const { read, write, rotate, whileStopped } = setUp(name, "old\n");
      const twice =
        (...lines) =>
        () => {
          for (const line of lines.slice(0, 2)) {
            write(`${line}\n`);
            rotate(mode);
          }
          write(`${lines[2]} is longer than what was read\n`);
        };
      const firstLetters = () =>
        read()
          .map((line) => line[0])
          .join("");
      write("a\n");
      expect(firstLetters()).toBe("a");
      twice("b", "c", "d")();
      expect(firstLetters()).toBe("bcd");
      whileStopped(twice("e", "f", "g"));
      expect(firstLetters()).toBe("efg");
      rotate(mode);
      expect(firstLetters()).toBe("");
      whileStopped(twice("h", "i", "j"));
      expect(firstLetters()).toBe("hij");
      whileStopped(() => undefined);
      expect(firstLetters()).toBe("");
    });

    test("finds a file again that was waiting its turn when the follower stopped", () => {
      const { read, readOneStep, write, rotate, whileStopped, said } = setUp("app.log", "old\n");
      whileStopped(() => {
        for (const line of ["a", "b", "c"]) {
          write(`${line}\n`);
          rotate(mode);
        }
      });
      expect(readOneStep()).toEqual(["a"]);
      whileStopped(() => {
        write("d\n");
        rotate(mode);
      });
      expect(read()).toEqual(["b", "c", "d"]);
      expect(said.join()).not.toContain("lost");
    });
  },
);

test.skipIf(!logrotate)("a line goes on in the renamed file, or in the emptied one", () => {
  const { log, read, write, rotate } = setUp();
  rotate("copytruncate");
  write(" done\nhalf");
  expect(read()).toEqual(["half done"]);
  rotate("create");
  expect(read()).toEqual([]);
  appendFileSync(`${log}.1`, " late\n");
  expect(read()).toEqual(["half late"]);
});

test.skipIf(!logrotate).each([
  ["2", []],
  ["1", [expect.stringContaining("lost")]],
])("a rotated file that is deleted is told of only if it had unread lines: .%s", (deleted, warnings) => {
  const { log, readOneStep, write, rotate, whileStopped, said } = setUp("app.log", "old\n");
  whileStopped(() => {
    for (const line of ["a", "b"]) {
      write(`${line}\n`);
      rotate("create");
    }
  });
  expect(readOneStep()).toEqual(["a"]);
  whileStopped(() => rmSync(`${log}.${deleted}`));
  expect(said).toEqual(warnings);
});
