import type { ReactElement, ReactNode } from "react";
import { Input } from "@/components/ui/input";
import { FilterForm } from "./filter-form";

interface SearchFormProps {
  path: string;
  query: { q?: string | undefined; site?: string | undefined };
  placeholder: string;
  after?: ReactNode;
}

export function SearchForm({ path, query: { q, site }, placeholder, after }: SearchFormProps): ReactElement {
  return (
    <FilterForm path={path} query={{ q, site }} submitLabel="Search" after={after}>
      <div className="min-w-0 flex-1 sm:max-w-80">
        <Input
          type="search"
          name="q"
          aria-label="Search"
          placeholder={placeholder}
          maxLength={200}
          defaultValue={q}
        />
      </div>
    </FilterForm>
  );
}
