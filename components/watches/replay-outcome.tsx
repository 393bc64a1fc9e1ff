import type { ReactElement } from "react";
import { Address } from "@/components/ui/address";
import { Alert } from "@/components/ui/alert";
import { LocalTime } from "@/components/ui/local-time";
import { Stat } from "@/components/ui/stat";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { ReplayResult } from "@/lib/logs/replay";

function figure(count: number): string {
  return count.toLocaleString("en-US");
}

export function ReplayOutcome({ rule, result }: { rule: string; result: ReplayResult }): ReactElement {
  const { lines, addresses, reported, crossings, unreadable, blocked } = result;
  const whom = reported === 0 ? "nobody" : `${figure(reported)} of ${figure(addresses)} addresses`;
  return (
    <div className="mt-4 flex flex-col gap-4 border-t pt-4">
      <p role="status" className="font-medium">
        A limit of {rule} would have blocked {whom}.
      </p>
      <div className="grid grid-cols-2 gap-3 sm:grid-cols-4">
        <Stat label="Lines" value={lines} />
        <Stat label="Addresses" value={addresses} />
        <Stat label="Reported" value={reported} />
        <Stat label="Times over the limit" value={crossings} />
      </div>
      {result.notices.map((notice) => (
        <Alert key={notice} tone="warning" title={notice} />
      ))}
      {unreadable > 0 && <UnreadableLines {...result} />}
      {blocked.length > 0 && <BlockedTable {...result} />}
      {reported > blocked.length && (
        <p className="text-muted">These are the {blocked.length} that went over the limit most often.</p>
      )}
    </div>
  );
}

function UnreadableLines({ unreadable, unreadableSamples }: ReplayResult): ReactElement {
  return (
    <Alert
      tone="warning"
      title={`${figure(unreadable)} unreadable ${unreadable === 1 ? "line was" : "lines were"} left out`}
    >
      <ul className="space-y-1.5 wrap-anywhere">
        {unreadableSamples.map(({ line, reason, text }) => (
          <li key={line}>
            Line {figure(line)}: {reason}
            <code className="block text-xs">{text}</code>
          </li>
        ))}
        {unreadable > unreadableSamples.length && (
          <li>And {figure(unreadable - unreadableSamples.length)} more.</li>
        )}
      </ul>
    </Alert>
  );
}

function BlockedTable({ blocked }: ReplayResult): ReactElement {
  return (
    <div className="overflow-clip rounded-lg border *:max-h-96">
      <Table label="Who would have been blocked">
        <TableHead>
          <HeaderCell>Address</HeaderCell>
          <HeaderCell align="right">Requests</HeaderCell>
          <HeaderCell align="right">Times over</HeaderCell>
          <HeaderCell hideBelow="sm" align="right">
            First went over
          </HeaderCell>
        </TableHead>
        <TableBody>
          {blocked.map(({ address, requests, crossings, firstCrossingAt, samples }) => (
            <Row key={address}>
              <Cell>
                <Address>{address}</Address>
                <details className="text-xs text-muted">
                  <summary className="cursor-pointer">Sample lines</summary>
                  {samples.map((line, at) => (
                    <code key={at} className="mt-1 block wrap-anywhere">
                      {line}
                    </code>
                  ))}
                </details>
              </Cell>
              <Cell align="right">{figure(requests)}</Cell>
              <Cell align="right">{figure(crossings)}</Cell>
              <Cell hideBelow="sm" align="right" className="text-muted">
                {/* Exact, to be looked up in the log. */}
                <LocalTime date={firstCrossingAt} />
              </Cell>
            </Row>
          ))}
        </TableBody>
      </Table>
    </div>
  );
}
