"use client";

import { type ReactElement, useState } from "react";
import { Button } from "@/components/ui/button";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { FORMAT_NAMES } from "./format-names";
import type { ReadAs } from "./send-list";

interface ReadAsFormProps {
  value: ReadAs;
  onEdit?: () => void;
  onSubmit: (value: ReadAs) => void;
}

/** Lets the user name the format and the columns where Doorward will not guess, or has read them otherwise. */
export function ReadAsForm({ value, onEdit, onSubmit }: ReadAsFormProps): ReactElement {
  const [draft, setDraft] = useState(value);
  return (
    <form
      className="grid items-start gap-3 sm:grid-cols-[13rem_1fr_auto]"
      onChange={onEdit}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit(draft);
      }}
    >
      <Field label="Format">
        <Select value={draft.format} onChange={({ target }) => setDraft({ ...draft, format: target.value })}>
          <option value="">Find from the content</option>
          {Object.entries(FORMAT_NAMES).map(([format, name]) => (
            <option key={format} value={format}>
              {name}
            </option>
          ))}
        </Select>
      </Field>
      <Field
        label="Columns"
        hint="In order (address,prefix), or by name or number (attacker=address,3=ignore). A column can be address, last, prefix, reason, expires, duration, seconds, action, active or ignore."
      >
        <Input
          className="font-mono"
          spellCheck={false}
          autoCapitalize="none"
          value={draft.columns}
          onChange={({ target }) => setDraft({ ...draft, columns: target.value })}
        />
      </Field>
      <Button type="submit" className="sm:mt-6.5">
        Preview again
      </Button>
    </form>
  );
}
