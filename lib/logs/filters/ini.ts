import { FilterError } from "./filter-error";

export type Sections = Map<string, Map<string, string>>;

/** Reads Python's INI dialect: names in any case, values that go on over indented lines, and `;` after a space. */
export function parseIni(text: string, file: string): Sections {
  const sections: Sections = new Map();
  let section: Map<string, string> | undefined;
  let option: { name: string; indent: number } | undefined;

  text.split(/\r\n|\r|\n/).forEach((raw, at) => {
    const line = raw.replace(/(?:^|\s);.*/s, "").trim();
    if (line === "" || line.startsWith("#")) return;
    const indent = raw.search(/\S/);
    if (section && option && indent > option.indent) {
      section.set(option.name, `${section.get(option.name)}\n${line}`);
      return;
    }
    const header = /^\[(.+)\]/.exec(line)?.[1];
    const equals = line.search(/[=:]/);
    if (header !== undefined) {
      sections.set(header, (section = sections.get(header) ?? new Map<string, string>()));
      option = undefined;
    } else if (section && equals > 0) {
      option = { name: line.slice(0, equals).trim().toLowerCase(), indent };
      section.set(option.name, line.slice(equals + 1).trim());
    } else {
      throw new FilterError(
        `Line ${at + 1} of ${file} is neither a [section] nor a name = value within one.`,
      );
    }
  });
  return sections;
}
