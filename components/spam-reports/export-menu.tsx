"use client";

import { Download } from "lucide-react";
import { DropdownMenu } from "radix-ui";
import type { ReactElement } from "react";
import { Button } from "@/components/ui/button";
import { withQuery } from "@/components/ui/with-query";
import type { ListQuery } from "./list-query";

const FORMATS = [
  { format: "csv", label: "CSV", needsAddresses: false },
  { format: "json", label: "JSON", needsAddresses: false },
  { format: "plain", label: "Plain list", needsAddresses: true },
  { format: "nginx", label: "nginx deny rules", needsAddresses: true },
];

/** Downloads the reports that pass the list's filters. */
export function ExportMenu({
  query,
  withAddresses,
}: {
  query: ListQuery;
  withAddresses: boolean;
}): ReactElement {
  const { cursor, sort, limit, ...filters } = query;
  return (
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>
        <Button>
          <Download /> Export
        </Button>
      </DropdownMenu.Trigger>
      <DropdownMenu.Content
        align="end"
        sideOffset={4}
        collisionPadding={8}
        className="z-30 min-w-40 rounded-lg border bg-surface p-1 shadow-lg"
      >
        {FORMATS.filter(({ needsAddresses }) => withAddresses || !needsAddresses).map(({ format, label }) => (
          <DropdownMenu.Item
            key={format}
            asChild
            className="block rounded-md px-2.5 py-1.5 outline-none data-highlighted:bg-subtle"
          >
            <a href={withQuery("/downloads/reports", { ...filters, format })} download>
              {label}
            </a>
          </DropdownMenu.Item>
        ))}
      </DropdownMenu.Content>
    </DropdownMenu.Root>
  );
}
