import Link from "next/link";
import type { ReactElement, ReactNode } from "react";
import { Card } from "@/components/ui/card";

export interface RankedRow {
  key: string;
  name: ReactNode;
  href?: string | undefined;
  /** One for each column. */
  figures: number[];
  /** What the rows are ranked by. */
  size: number;
}

interface RankingProps {
  title: string;
  columns: string[];
  /** The largest first. */
  rows: RankedRow[];
  empty: ReactNode;
}

export function Ranking({ title, columns, rows, empty }: RankingProps): ReactElement {
  const largest = Math.max(1, ...rows.map(({ size }) => size));
  return (
    <Card flush>
      <table aria-label={title} className="mb-3 w-full table-fixed">
        <thead>
          <tr>
            <th scope="col" className="py-3 pl-4 text-left">
              <h2 className="font-semibold">{title}</h2>
            </th>
            {columns.map((column) => (
              <th
                key={column}
                scope="col"
                className="w-20 text-right text-xs font-medium text-muted last:w-24 last:pr-4"
              >
                {column}
              </th>
            ))}
          </tr>
        </thead>
        <tbody>
          {rows.length === 0 && (
            <tr>
              <td colSpan={columns.length + 1} className="px-4 text-muted">
                {empty}
              </td>
            </tr>
          )}
          {rows.map(({ key, name, href, figures, size }) => (
            <tr key={key}>
              <td className="py-0.5 pl-4">
                <div className="relative h-7 px-2 py-1">
                  <span
                    className="absolute inset-y-0 left-0 rounded bg-accent-soft"
                    style={{ width: `${(size / largest) * 100}%` }}
                  />
                  {href === undefined ? (
                    <span className="relative block truncate">{name}</span>
                  ) : (
                    <Link
                      href={href}
                      prefetch={false}
                      className="relative block truncate rounded-xs hover:underline"
                    >
                      {name}
                    </Link>
                  )}
                </div>
              </td>
              {figures.map((figure, index) => (
                <td key={columns[index]} className="text-right last:pr-4" title={figure.toLocaleString("en")}>
                  {figure.toLocaleString(
                    "en",
                    figure < 1e6 ? {} : { notation: "compact", maximumFractionDigits: 1 },
                  )}
                </td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </Card>
  );
}
