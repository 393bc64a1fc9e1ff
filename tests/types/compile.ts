import { join } from "node:path";
import ts from "typescript";

export const root = join(import.meta.dirname, "../..");

/** The compiler's complaints about these files and what they import, under the project's own settings. */
export function typeErrors(files: string[], changes: ts.CompilerOptions = {}) {
  const { config } = ts.readConfigFile(join(root, "tsconfig.json"), (path) => ts.sys.readFile(path));
  const { options } = ts.convertCompilerOptionsFromJson(config.compilerOptions, root);
  const program = ts.createProgram(files, {
    ...options,
    pathsBasePath: root,
    typeRoots: [join(root, "node_modules/@types")],
    incremental: false,
    ...changes,
  });
  const host = {
    getCanonicalFileName: (name) => name,
    getCurrentDirectory: () => root,
    getNewLine: () => "\n",
  };
  return ts.getPreEmitDiagnostics(program).map((diagnostic) => ts.formatDiagnostic(diagnostic, host));
}
