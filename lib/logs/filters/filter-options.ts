import { FilterError } from "./filter-error";
import type { Sections } from "./ini";

const DEEPEST = 25;
const LONGEST = 200_000;
const MOST_STEPS = 100_000;

/** The values of a filter's `[Definition]`, with each `%(name)s` and then each `<name>` filled in. */
export class FilterOptions {
  /** The names that were asked for, to tell an option that does nothing. */
  readonly used = new Set<string>();
  #steps = 0;

  constructor(
    private readonly sections: Sections,
    /** From the brackets after the filter's name. They win over the files. */
    private readonly given: Map<string, string>,
  ) {}

  get(name: string): string | undefined {
    const value = this.#tag(name);
    return value === undefined ? undefined : this.#withTags(value, name);
  }

  #interpolated(section: string, name: string, depth: number): string | undefined {
    this.used.add(name.toLowerCase());
    const [, title = section, option = name] = /^([\w-]+)\/(.+)$/.exec(name) ?? [];
    const key = option.toLowerCase();
    const value =
      this.given.get(name.toLowerCase()) ??
      this.sections.get(title)?.get(key) ??
      (this.sections.has(title) || /^(?:default|known)$/i.test(title)
        ? this.sections.get("DEFAULT")?.get(key)
        : undefined);
    const filled = value?.replace(/%(?:%|\(([^)]+)\)s)/g, (_all, inner?: string) => {
      if (inner === undefined) return "%";
      this.#check(name, depth, 0);
      const found =
        this.#interpolated(title, inner, depth + 1) ?? this.#interpolated("Init", inner, depth + 1);
      if (found === undefined) throw new FilterError(`Its ${name} uses %(${inner})s, which is not set.`);
      return found;
    });
    this.#check(name, depth, filled?.length ?? 0);
    return filled;
  }

  /** A tag's name may itself hold a tag, so they are filled in from the inside out. Unknown ones are left. */
  #withTags(value: string, name: string): string {
    for (let depth = 0; ; depth++) {
      let length = value.length;
      const next = value.replace(/<([^ <>]+)>/g, (all, tag: string) => {
        const found = this.#tag(tag) ?? all;
        this.#check(name, depth, (length += found.length - all.length));
        return found;
      });
      if (next === value) return value;
      value = next;
    }
  }

  /** `[Init]` wins over `[Definition]`. A name in capitals, such as HOST, is a tag of the expression. */
  #tag(tag: string): string | undefined {
    const initial = tag.replace(/^known\//, "");
    if (this.sections.get("Init")?.has(initial) && !this.given.has(tag))
      return this.#interpolated("Definition", `Init/${initial}`, 0);
    return /^[A-Z][A-Z\d/_-]*$/.test(tag) ? undefined : this.#interpolated("Definition", tag, 0);
  }

  #check(name: string, depth: number, length: number): void {
    if (depth > DEEPEST || length > LONGEST || ++this.#steps > MOST_STEPS)
      throw new FilterError(`Its ${name} refers to itself, or grows without bounds.`);
  }
}
