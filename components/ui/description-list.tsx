import type { ReactElement, ReactNode } from "react";

export interface Description {
  label: string;
  value: ReactNode;
}

/** An item whose value is `undefined`, as for a field that the reader may not see, is left out; `null` is a dash. */
export function DescriptionList({ items }: { items: readonly Description[] }): ReactElement {
  return (
    <dl className="grid grid-cols-[fit-content(40%)_minmax(0,1fr)] items-baseline gap-x-6 gap-y-2.5">
      {items
        .filter(({ value }) => value !== undefined)
        .map(({ label, value }) => (
          <div key={label} className="contents">
            <dt className="text-muted">{label}</dt>
            <dd>{value ?? <span className="text-muted">—</span>}</dd>
          </div>
        ))}
    </dl>
  );
}
