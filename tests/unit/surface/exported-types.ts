import { readFileSync } from "node:fs";
import { join } from "node:path";
import ts from "typescript";
import { root } from "../../types/compile";

/** The kit's declaration files, as the build would write them. */
function emitDeclarations() {
  const { config } = ts.readConfigFile(join(root, "tsconfig.kit.json"), (path) => ts.sys.readFile(path));
  const { fileNames, options } = ts.parseJsonConfigFileContent(config, ts.sys, root);
  const files = new Map<string, string>();
  ts.createProgram(fileNames, { ...options, emitDeclarationOnly: true }).emit(undefined, (name, text) =>
    files.set(name, text),
  );
  return files;
}

/** A program of those files alone, so that names from elsewhere stay names. */
function programOf(files: Map<string, string>) {
  const options = { noLib: true, types: [], moduleResolution: ts.ModuleResolutionKind.Bundler };
  const host = ts.createCompilerHost(options, true);
  host.fileExists = (name) => files.has(name);
  host.readFile = (name) => files.get(name);
  host.directoryExists = () => true;
  return ts.createProgram([...files.keys()], options, host);
}

const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

/** Without comments or file names, which may change freely. */
function print(statement: ts.Node) {
  return printer
    .printNode(ts.EmitHint.Unspecified, statement, statement.getSourceFile())
    .replace(/^(export )?(declare )?/, "")
    .replace(/import\("\.[^"]*"\)\./g, "");
}

function statementsOf(symbol: ts.Symbol | undefined) {
  return (symbol?.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => !ts.isSourceFile(node) && ts.isSourceFile(node.parent));
}

/** Each entry point's exports, then the declarations that they depend on and that no entry point exports. */
export function describeExportedTypes() {
  const program = programOf(emitDeclarations());
  const checker = program.getTypeChecker();
  const target = (symbol: ts.Symbol | undefined) =>
    symbol && symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const { exports } = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));

  const reached = new Set<ts.Node>();
  const sections = Object.entries<{ types?: string }>(exports).flatMap(([path, { types }]) => {
    if (!types) return [];
    const module = checker.getSymbolAtLocation(program.getSourceFile(join(root, types))!)!;
    const symbols = checker.getExportsOfModule(module).sort((a, b) => (a.name < b.name ? -1 : 1));
    const statements = symbols.flatMap((symbol) => statementsOf(target(symbol)));
    for (const statement of statements) reached.add(statement);
    const names = symbols.map(({ name }) => `- ${name}`);
    return [`# doorward${path.slice(1)}`, names.join("\n"), ...statements.map(print)];
  });

  const exported = reached.size;
  const follow = (node: ts.Node) => {
    if (ts.isIdentifier(node))
      for (const statement of statementsOf(target(checker.getSymbolAtLocation(node)))) reached.add(statement);
    ts.forEachChild(node, follow);
  };
  // The loop also visits what is added to the set on the way.
  for (const statement of reached) follow(statement);
  const hidden = [...reached].slice(exported).map(print).sort();
  return `${[...sections, "# Not exported, but part of the types above", ...hidden].join("\n\n")}\n`;
}
