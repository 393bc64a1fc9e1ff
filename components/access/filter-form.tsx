"use client";

import { useRouter } from "next/navigation";
import { type ReactElement, type ReactNode, useEffect, useRef, useTransition } from "react";
import { Button } from "@/components/ui/button";
import { withQuery } from "@/components/ui/with-query";

interface FilterFormProps {
  path: string;
  /** What the URL says now. A value that has no field is carried along. */
  query: Record<string, string | undefined>;
  submitLabel: string;
  /** Shown after the button. */
  after?: ReactNode;
  children: ReactNode;
}

/** Fields whose values live in the URL. Choosing from a list applies them at once. */
export function FilterForm({ path, query, submitLabel, after, children }: FilterFormProps): ReactElement {
  const router = useRouter();
  const [pending, startTransition] = useTransition();
  const form = useRef<HTMLFormElement>(null);
  const applied = withQuery("", query);

  // Going back changes the URL under the form. It is not remounted, which would take the focus away.
  useEffect(() => {
    const values = new URLSearchParams(applied);
    for (const control of form.current!.querySelectorAll<HTMLInputElement>("[name]"))
      control.value = values.get(control.name) ?? "";
  }, [applied]);

  function apply(): void {
    const values = Object.fromEntries(new FormData(form.current!)) as Record<string, string>;
    startTransition(() => router.push(withQuery(path, { ...query, ...values })));
  }

  return (
    <form
      ref={form}
      role="search"
      className="flex flex-wrap items-end gap-2"
      onChange={({ target }) => target instanceof HTMLSelectElement && apply()}
      onSubmit={(event) => {
        event.preventDefault();
        apply();
      }}
    >
      {children}
      <Button type="submit" pending={pending}>
        {submitLabel}
      </Button>
      {after}
    </form>
  );
}
