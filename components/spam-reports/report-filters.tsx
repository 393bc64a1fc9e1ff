"use client";

import { useRouter } from "next/navigation";
import { type ReactElement, useEffect, useRef, useTransition } from "react";
import { Button, ButtonLink } from "@/components/ui/button";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { Tabs } from "@/components/ui/tabs";
import { listHref, type ListQuery } from "./list-query";

const STATUSES = { active: "Active", cleared: "Cleared", expired: "Expired", all: "All" };
const SOURCES = { watch: "Filed by a watch", manual: "Blocked by hand", import: "Imported" };
const FIELDS = ["q", "watch", "source", "country", "asn", "from", "to"] as const;

export function ReportFilters({
  query,
  watches,
  places,
}: {
  query: ListQuery;
  watches: string[];
  /** Whether reports have countries and networks. */ places: boolean;
}): ReactElement {
  const router = useRouter();
  const [pending, startTransition] = useTransition();
  const form = useRef<HTMLFormElement>(null);
  const applied = listHref(query);

  // Going back changes the URL under the form. It is not remounted, which would take the focus away.
  useEffect(() => {
    const values = new URLSearchParams(applied.split("?")[1]);
    for (const name of FIELDS) {
      const control = form.current!.elements.namedItem(name) as HTMLInputElement | null;
      if (control) control.value = values.get(name) ?? "";
    }
  }, [applied]);

  function apply(): void {
    const values = Object.fromEntries(new FormData(form.current!)) as ListQuery;
    startTransition(() => router.push(listHref(query, values)));
  }

  const tabs = Object.entries(STATUSES).map(([status, label]) => ({
    label,
    href: listHref(query, { status: status === "active" ? undefined : status }),
    active: status === (query.status ?? "active"),
  }));
  const day = (name: "from" | "to", label: string): ReactElement => (
    <label title="A day in UTC" className="flex min-w-0 gap-x-1.5 text-muted max-sm:flex-col sm:items-center">
      {label}
      <Input
        type="date"
        name={name}
        min="2000-01-01"
        defaultValue={query[name]}
        className="sm:w-36"
        onChange={({ target }) => target.validity.valid && apply()}
      />
    </label>
  );

  return (
    <div className="space-y-3">
      <Tabs label="Status" items={tabs} />
      <form
        ref={form}
        role="search"
        className="grid grid-cols-2 items-center gap-2 sm:flex sm:flex-wrap"
        onSubmit={(event) => {
          event.preventDefault();
          apply();
        }}
      >
        {query.site && <input type="hidden" name="site" value={query.site} />}
        <div className="col-span-2 flex min-w-60 flex-1 gap-2">
          <Input
            type="search"
            name="q"
            aria-label="Search"
            placeholder="Address, range or text"
            maxLength={200}
            defaultValue={query.q}
          />
          <Button type="submit" pending={pending}>
            Search
          </Button>
        </div>
        <Select
          name="watch"
          aria-label="Watch"
          defaultValue={query.watch}
          className="sm:w-32"
          onChange={apply}
        >
          <option value="">Any watch</option>
          {watches.map((name) => (
            <option key={name}>{name}</option>
          ))}
        </Select>
        <Select
          name="source"
          aria-label="Source"
          defaultValue={query.source}
          className="sm:w-38"
          onChange={apply}
        >
          <option value="">Any source</option>
          {Object.entries(SOURCES).map(([source, label]) => (
            <option key={source} value={source}>
              {label}
            </option>
          ))}
        </Select>
        {places && (
          <>
            <Input
              name="country"
              aria-label="Country"
              placeholder="Country: DE"
              pattern="[A-Za-z]{2}"
              defaultValue={query.country}
              className="sm:w-28"
            />
            <Input
              name="asn"
              aria-label="Network"
              placeholder="AS number"
              pattern="([Aa][Ss])?[1-9][0-9]{0,9}"
              defaultValue={query.asn}
              className="sm:w-28"
            />
          </>
        )}
        {day("from", "From")}
        {day("to", "To")}
        {FIELDS.some((name) => query[name]) && (
          <ButtonLink variant="ghost" href={listHref({ site: query.site, status: query.status })}>
            Reset
          </ButtonLink>
        )}
      </form>
    </div>
  );
}
