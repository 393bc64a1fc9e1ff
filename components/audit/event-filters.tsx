import type { ReactElement } from "react";
import { FilterForm } from "@/components/access/filter-form";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Choice } from "@/components/ui/choice";
import { Input } from "@/components/ui/input";
import { Select } from "@/components/ui/select";
import { withQuery } from "@/components/ui/with-query";
import { type EventQuery, NO_SITE } from "@/lib/audit/list-events";
import type { Options } from "@/lib/db/paging";

const KINDS = {
  spamReport: "Reports",
  appeal: "Appeals",
  allowRule: "Allow rules",
  importBatch: "Imports",
  subscription: "Subscribed lists",
  watch: "Watches",
  follower: "Log followers",
  enforcer: "Firewalls",
  webhook: "Webhooks",
  site: "Sites",
  user: "Users",
  grant: "Grants",
  role: "Roles",
  apiKey: "API keys",
  session: "Sign-ins",
};

interface EventFiltersProps {
  query: Omit<EventQuery, "cursor">;
  sites: Options;
  installationWide: boolean;
}

export function EventFilters({ query, sites, installationWide }: EventFiltersProps): ReactElement {
  const { site, ...filters } = query;
  const day = (name: "from" | "to", label: string): ReactElement => (
    <label title="A day in UTC" className="flex items-center gap-1.5 text-muted">
      {label}
      <Input type="date" name={name} max="9999-12-31" defaultValue={query[name]} className="w-36" />
    </label>
  );
  const after = Object.values(filters).some(Boolean) && (
    <span className="flex min-w-0 items-center gap-2">
      {query.target && (
        <Badge tone="accent" className="min-w-0">
          <span className="truncate">Only {query.target}</span>
        </Badge>
      )}
      <ButtonLink variant="ghost" href={withQuery("/audit", { site })}>
        Reset
      </ButtonLink>
    </span>
  );

  return (
    <FilterForm path="/audit" query={query} submitLabel="Filter" after={after}>
      <Select name="kind" aria-label="Kind" defaultValue={query.kind} className="w-32">
        <option value="">Any kind</option>
        {Object.entries(KINDS).map(([kind, label]) => (
          <option key={kind} value={kind}>
            {label}
          </option>
        ))}
      </Select>
      <Select name="outcome" aria-label="Outcome" defaultValue={query.outcome} className="w-38">
        <option value="">Any outcome</option>
        <option value="done">Done</option>
        <option value="refused">Refused</option>
      </Select>
      <Choice
        name="on"
        aria-label="Site"
        defaultValue={query.on}
        className="w-32"
        blank="Any site"
        more={sites.more}
        options={[...(installationWide ? [{ value: NO_SITE, label: "No site" }] : []), ...sites.options]}
      />
      {day("from", "From")}
      {day("to", "To")}
      <div className="min-w-56 flex-1">
        <Input
          type="search"
          name="q"
          aria-label="Search"
          placeholder="Who, action or address"
          maxLength={200}
          defaultValue={query.q}
        />
      </div>
    </FilterForm>
  );
}
