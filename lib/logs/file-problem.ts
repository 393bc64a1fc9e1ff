const PROBLEMS: Record<string, string> = {
  ENOENT: "does not exist",
  ENOTDIR: "does not exist",
  EISDIR: "is a folder",
  EACCES: "may not be read by this user",
};

/** What to say after a file's name, if the error is one of the usual ones. */
export function fileProblem(error: unknown): string | undefined {
  return PROBLEMS[(error as NodeJS.ErrnoException).code ?? ""];
}
