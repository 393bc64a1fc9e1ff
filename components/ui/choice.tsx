import { type ReactElement, useId } from "react";
import type { Options } from "@/lib/db/paging";
import { Input } from "./input";
import { Select } from "./select";

interface ChoiceProps extends Options {
  /** What it means to choose nothing. Without it, something must be chosen. */
  blank?: string | undefined;
  defaultValue?: string | undefined;
  name?: string;
  "aria-label"?: string;
  className?: string;
}

/** A select while all the options fit in one. Past that, a text field that suggests the first of them. */
export function Choice({ options, more, blank, className, ...control }: ChoiceProps): ReactElement {
  const list = useId();
  const items = options.map(({ value, label }) => (
    <option key={value} value={value}>
      {label}
    </option>
  ));
  if (!more) {
    return (
      <Select {...control} className={className}>
        {blank !== undefined && <option value="">{blank}</option>}
        {items}
      </Select>
    );
  }
  return (
    <div className={className}>
      <Input
        {...control}
        list={list}
        placeholder={blank}
        required={blank === undefined}
        autoComplete="off"
        autoCapitalize="none"
      />
      <datalist id={list}>{items}</datalist>
    </div>
  );
}
