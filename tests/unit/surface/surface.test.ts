// What is public stays. A difference here is either a break, or an addition that `npm run surface` records.
import type { Command } from "commander";
import { expect, test } from "vitest";
import { createProgram } from "@/lib/cli/main";
import { settingVariables } from "@/lib/config/settings";
import { openApiDocument } from "@/lib/server/openapi/document";
import nextConfig from "@/next.config.mjs";
import { pagePaths } from "../../support/app-files";
import { servedRoutes } from "../../support/routes";
import { describeExportedTypes } from "./exported-types";

const lines = (list: string[]) => `${list.join("\n")}\n`;

function commandLines(command: Command, parents: string[] = []): string[] {
  const names = [...parents, command.name()];
  const parameters = command.registeredArguments.map((argument) => {
    const name = argument.name() + (argument.variadic ? "..." : "");
    return argument.required ? `<${name}>` : `[${name}]`;
  });
  const flags = command.options.map(({ flags, mandatory, argChoices, defaultValue }) =>
    [
      `  ${flags}`,
      mandatory && "required",
      argChoices && `one of ${argChoices.join("|")}`,
      defaultValue !== undefined && `default ${JSON.stringify(defaultValue)}`,
    ]
      .filter(Boolean)
      .join("; "),
  );
  const below = command.commands.toSorted((a, b) => (a.name() < b.name() ? -1 : 1));
  return [
    [...names, ...parameters].join(" "),
    ...flags.sort(),
    ...below.flatMap((sub) => commandLines(sub, names)),
  ];
}

test("the exported types are as recorded", async () => {
  await expect(describeExportedTypes()).toMatchFileSnapshot("report/types.txt");
});

test("the pages and routes are as recorded", async () => {
  const redirects = (await nextConfig.redirects!()).map(
    ({ source, destination }) => `redirect ${source} to ${destination}`,
  );
  const all = [...pagePaths().map((path) => `page ${path}`), ...servedRoutes(), ...redirects];
  await expect(lines(all)).toMatchFileSnapshot("report/routes.txt");
});

test("the API's inputs and answers are as recorded", async () => {
  const withoutProse = (key: string, value: unknown) =>
    ["description", "summary"].includes(key) && typeof value === "string" ? undefined : value;
  await expect(`${JSON.stringify(openApiDocument(), withoutProse, 1)}\n`).toMatchFileSnapshot(
    "report/api.json",
  );
});

test("the commands and their flags are as recorded", async () => {
  await expect(lines(commandLines(await createProgram()))).toMatchFileSnapshot("report/commands.txt");
});

test("the settings are as recorded", async () => {
  await expect(lines(settingVariables.toSorted())).toMatchFileSnapshot("report/settings.txt");
});
