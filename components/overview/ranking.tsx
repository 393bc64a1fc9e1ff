import Link from "next/link";
import type { ReactElement } from "react";
import { Address } from "@/components/ui/address";
import { Card } from "@/components/ui/card";
import type { Ranked } from "@/lib/spam/reports/overview";

interface RankingProps {
  title: string;
  /** The names are addresses. */
  mono?: boolean;
  /** The largest first. */
  rows: Ranked[];
  hrefOf: (name: string) => string;
}

export function Ranking({ title, mono, rows, hrefOf }: RankingProps): ReactElement {
  return (
    <Card title={title}>
      {rows.length === 0 && (
        <p className="text-muted">No report was filed in this period. Try a longer one.</p>
      )}
      <ol className="space-y-1">
        {rows.map(({ name, reports }) => (
          <li key={name}>
            <Link
              href={hrefOf(name)}
              prefetch={false}
              className="group relative flex justify-between gap-3 rounded px-2 py-1"
            >
              <span
                className="absolute inset-y-0 left-0 rounded bg-accent-soft"
                style={{ width: `${(reports / rows[0]!.reports) * 100}%` }}
              />
              <span className="relative min-w-0 group-hover:underline">
                {mono ? <Address>{name}</Address> : name}
              </span>
              <span className="relative">{reports.toLocaleString("en")}</span>
            </Link>
          </li>
        ))}
      </ol>
    </Card>
  );
}
