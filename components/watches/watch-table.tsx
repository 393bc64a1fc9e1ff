import Link from "next/link";
import type { ReactElement, ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { Watch } from "@/lib/db";
import { isOwnWatch, SIGN_IN_WATCH } from "@/lib/sites/built-in";
import { describeSelector } from "@/lib/spam/watches/describe-selector";
import { selectorOf } from "@/lib/spam/watches/selector";
import type { ConditionFailure } from "@/lib/spam/watches/vetoes";
import { banOf, durationText, watchesHref } from "./describe-watch";

export function WatchTable({
  watches,
  failures,
  children,
}: {
  children: ReactNode;
  watches: Watch[];
  failures: ConditionFailure[];
}): ReactElement {
  return (
    <Card flush>
      <Table label="Watches">
        <TableHead>
          <HeaderCell>Name</HeaderCell>
          <HeaderCell>Limit</HeaderCell>
          <HeaderCell hideBelow="md">Counts by</HeaderCell>
          <HeaderCell>Ban</HeaderCell>
          <HeaderCell hideBelow="lg">Recipients</HeaderCell>
        </TableHead>
        <TableBody>
          {watches.map((watch) => (
            <WatchRow
              key={watch.name}
              watch={watch}
              failing={failures.some((one) => one.watch === watch.name)}
            />
          ))}
        </TableBody>
      </Table>
      {children}
    </Card>
  );
}

function WatchRow({ watch, failing }: { watch: Watch; failing: boolean }): ReactElement {
  const { siteId, name } = watch;
  const selector = selectorOf(watch);
  return (
    <Row>
      <Cell>
        <div className="flex flex-wrap items-center gap-x-2 gap-y-1">
          <Link
            href={watchesHref(siteId, name)}
            prefetch={false}
            className="font-medium wrap-anywhere hover:text-accent hover:underline"
          >
            {name}
          </Link>
          {watch.observe && <Badge tone="warning">Observing</Badge>}
          {failing && <Badge tone="danger">Condition failed</Badge>}
        </div>
        {selector && (
          <p className="line-clamp-2 text-xs text-muted wrap-anywhere">{describeSelector(selector)}</p>
        )}
        {isOwnWatch(siteId, name) && (
          <p className="text-xs text-muted">
            Guards Doorward&apos;s own {name === SIGN_IN_WATCH ? "sign-in" : "appeal form"}
          </p>
        )}
      </Cell>
      <Cell className="whitespace-nowrap">
        {watch.limit.toLocaleString("en-US")} in {durationText(watch.windowSeconds)}
      </Cell>
      <Cell hideBelow="md" className="capitalize">
        {watch.countBy}
      </Cell>
      <Cell>{banOf(watch)}</Cell>
      <Cell hideBelow="lg" className="wrap-anywhere text-muted">
        {watch.recipients.replaceAll(",", ", ") || "Default"}
      </Cell>
    </Row>
  );
}
