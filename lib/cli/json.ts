import type { Command } from "commander";

export interface JsonFlag {
  json?: boolean;
}

export function withJson(command: Command): Command {
  return command.option("--json", "print JSON, as the API answers");
}

export function printResult({ json }: JsonFlag, result: object, text: string): void {
  console.log(json ? JSON.stringify(result) : text);
}

/** The API answers a removal with no body, which is no JSON. */
export function printRemoved(options: JsonFlag, text: string): void {
  printResult(options, { removed: true }, text);
}

/** A list is printed whole, as the one page that it would fill. */
export function printJsonList(data: object[]): void {
  console.log(JSON.stringify({ data, nextCursor: null }));
}
