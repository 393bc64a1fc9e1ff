import assert from "node:assert/strict";
import { resolve } from "node:path";
import ts from "typescript";
import { figure, verdict, type Row } from "./measure";

/** What release 0.1.0 takes for the same program. The count does not depend on the machine. */
const RELEASED = { instantiations: 1_652_624, typescript: "6.0.3" };

const RULES = [
  '({ user }) => user.admin || deny("not_admin")',
  "({ user }) => anyOf(where({ published: true }), where({ ownerId: user.id }))",
  '({ user }) => allOf(where({ ownerId: user.id }, "not_owner"), where({ archivedAt: null }, "archived"))',
  "({ user }) => where({ ownerId: user.id })",
  '(_context, { allowedTo }) => allowedTo("rule1")',
];

/** 40 policies of 10 rules, each over a row of its own, and one check of each rule. */
function program(): string {
  const upTo = (count: number, line: (n: number) => string): string =>
    Array.from({ length: count }, (_, n) => line(n)).join("\n");
  const policy = (p: number): string => `
    interface Row${p} { id: number; ownerId: number; published: boolean; archivedAt: Date | null; own${p}: string }
    declare const row${p}: Row${p};
    const policy${p} = base.extend<Row${p}, "model${p}">("model${p}")
    ${upTo(10, (r) => `.rule("rule${r}", ${RULES[r % RULES.length]})`)};`;
  return `
    import { allOf, anyOf, createAuthorizer, definePolicy, deny, proceed, where } from "doorward/policy";
    const base = definePolicy<{ user: { id: number; admin: boolean } | null }>("application")
      .before("signedIn", ({ user }) => (user ? proceed({ user }) : deny("signed_out")));
    ${upTo(40, policy)}
    const auth = createAuthorizer([${upTo(40, (p) => `policy${p},`)}], { user: null });
    ${upTo(40, (p) => upTo(10, (r) => `auth.can("model${p}.rule${r}", row${p});`))}
    ${upTo(40, (p) => `auth.scope("model${p}.rule1"); void auth.decide("model${p}.rule2", row${p});`)}`;
}

export function instantiations(kit: string, text: string = program()): number {
  const options: ts.CompilerOptions = {
    strict: true,
    skipLibCheck: true,
    types: [],
    lib: ["lib.es2023.d.ts"],
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
    paths: { "doorward/policy": [resolve(kit, "policy/index.d.ts")] },
  };
  const file = resolve("400-rules.ts");
  const host = ts.createCompilerHost(options);
  host.readFile = (name) => (name === file ? text : ts.sys.readFile(name));
  const compiled = ts.createProgram([file], options, host);
  const errors = ts.getPreEmitDiagnostics(compiled).map((error) => ts.formatDiagnostic(error, host));
  assert.deepEqual(errors, []);
  return compiled.getInstantiationCount();
}

function run(): Promise<void> {
  const count = instantiations("dist/kit");
  const ratio = count / RELEASED.instantiations;
  const against = `${figure(count)} with TypeScript ${ts.version} against ${figure(RELEASED.instantiations)} with ${RELEASED.typescript}`;
  console.log(`  instantiations: ${against} = ${figure(ratio)}× ${verdict(ratio, { atMost: 0.5 }, "×")}`);
  return Promise.resolve();
}

export const typesRow: Row = {
  name: "types",
  does: "tsc over 40 policies of 10 rules, with 400 checks, 40 scopes and 40 decisions; against the count for release 0.1.0",
  run,
};
