import type { ReactElement } from "react";
import { Checkbox } from "@/components/ui/checkbox";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { Textarea } from "@/components/ui/textarea";
import type { Selector } from "@/lib/events";

export interface SelectorValues {
  selector: Selector | null;
  distinct: string | null;
  spareCrawlers: boolean;
}

const CODE = { autoCapitalize: "none", spellCheck: false, className: "font-mono" } as const;

export function SelectorFields({ selector, distinct, spareCrawlers }: SelectorValues): ReactElement {
  return (
    <fieldset className="flex min-w-0 flex-col gap-4">
      <legend className="mb-1 w-full border-t pt-4 font-semibold">What it counts</legend>
      <p className="text-xs text-muted">
        An event counts when it matches every field that you fill in. Within a field, one match is enough. In
        a pattern, * stands for any text.
      </p>
      <div className="grid gap-4 sm:grid-cols-2">
        <Field
          name="on"
          label="Kinds of event"
          hint="gate, access-log, ssh or your own. Left empty, only attempts that name this watch count."
        >
          <Input {...CODE} defaultValue={selector?.on.join(", ")} />
        </Field>
        <Field name="distinct" label="Count" hint="To catch a scanner, count each path once.">
          <Select defaultValue={distinct ?? ""}>
            <option value="">Every event</option>
            <option value="path">Each path once</option>
            <option value="user">Each user name once</option>
          </Select>
        </Field>
        <Field name="method" label="Methods" hint="Such as POST, PUT.">
          <Input {...CODE} defaultValue={selector?.method?.join(", ")} />
        </Field>
        <Field name="status" label="Statuses" hint="Such as 404 or 4xx. Only a log has them.">
          <Input {...CODE} defaultValue={selector?.status?.join(", ")} />
        </Field>
        <Field name="path" label="Paths" hint="One a line, such as /login or /api/*.">
          <Textarea {...CODE} rows={2} defaultValue={selector?.path?.join("\n")} />
        </Field>
        <Field name="exceptPath" label="Except paths" hint="One a line, such as *.png.">
          <Textarea {...CODE} rows={2} defaultValue={selector?.exceptPath?.join("\n")} />
        </Field>
        <Field name="agent" label="User agents" hint="One a line, such as *sqlmap*.">
          <Textarea {...CODE} rows={1} defaultValue={selector?.agent?.join("\n")} />
        </Field>
        <Field name="host" label="Hosts" hint="Such as *.example.com.">
          <Input {...CODE} defaultValue={selector?.host?.join(", ")} />
        </Field>
      </div>
      <Checkbox
        name="spareCrawlers"
        label="Spare search engines"
        hint="Someone who claims to be a major search engine is checked in DNS before a report is filed."
        defaultChecked={spareCrawlers}
      />
    </fieldset>
  );
}
