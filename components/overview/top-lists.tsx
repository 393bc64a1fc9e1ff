import type { ReactElement } from "react";
import { Address } from "@/components/ui/address";
import { withQuery } from "@/components/ui/with-query";
import type { Overview, OverviewPeriod } from "@/lib/spam/stats/overview";
import type { View } from "@/lib/spam/stats/sites-in-view";
import type { Top } from "@/lib/spam/stats/top-lists";
import { type RankedRow, Ranking } from "./ranking";

const COUNTRIES = new Intl.DisplayNames("en", { type: "region" });
const HITS = { columns: ["Refusals", "Attempts"], empty: "Nothing was refused or counted in this period." };

interface TopListsProps {
  overview: Overview;
  view: View;
  period: OverviewPeriod;
  siteName: (siteId: string) => string;
}

export function TopLists({ overview, view, period, siteName }: TopListsProps): ReactElement {
  const { series, paths, countries, networks, watches, ranges, sites } = overview;
  const from = new Date(series[0]!.start).toISOString().slice(0, 10);
  /** The list of reports shows one site, so a row that spans several leads nowhere. */
  const reports = (site: string | undefined, filter: object): string | undefined =>
    site && withQuery("/spam-reports", { site, status: "all", from, ...filter });
  const rowsOf = (tops: Top[], show: (name: string) => Pick<RankedRow, "name" | "href">): RankedRow[] =>
    tops.map(({ name, refusals, attempts }) => ({
      key: name,
      figures: [refusals, attempts],
      size: refusals + attempts,
      ...show(name),
    }));

  function network(name: string): Pick<RankedRow, "name" | "href"> {
    const [, asn, owner] = /^(AS\d+) ?(.*)/.exec(name) ?? [];
    if (!asn) return { name: <Address>{name}</Address>, href: reports(view.siteId, { q: name }) };
    const named = (
      <span title={name}>
        {owner} <span className="text-muted">{asn}</span>
      </span>
    );
    return { name: named, href: countries ? reports(view.siteId, { asn }) : undefined };
  }

  return (
    <div className="grid gap-5 md:grid-cols-2">
      {paths && (
        <Ranking
          title="Top paths"
          {...HITS}
          empty="No refusal or attempt in this period came with a path."
          rows={rowsOf(paths, (path) => ({
            name: (
              <span translate="no" title={path} className="font-mono text-[0.93em]">
                {path}
              </span>
            ),
          }))}
        />
      )}
      <Ranking
        title="Top countries"
        {...HITS}
        {...(!countries && { empty: "Set DOORWARD_GEOIP_DB to see where refusals and attempts come from." })}
        rows={rowsOf(countries ?? [], (country) => ({
          name: COUNTRIES.of(country),
          href: reports(view.siteId, { country }),
        }))}
      />
      <Ranking title="Top networks" {...HITS} rows={rowsOf(networks, network)} />
      <Ranking
        title="Top watches"
        columns={["Attempts", "Reports"]}
        empty="No watch has counted anything in this period."
        rows={watches.map(({ siteId, name, attempts, reports: filed }) => ({
          key: `${siteId} ${name}`,
          name: (
            <>
              {name} {!view.siteId && <span className="text-muted">{siteName(siteId)}</span>}
            </>
          ),
          href: reports(siteId, { watch: name }),
          figures: [attempts, filed],
          size: filed,
        }))}
      />
      {ranges && (
        <Ranking
          title="Most reported ranges"
          columns={["Reports"]}
          empty="No report was filed in this period."
          rows={ranges.map(({ siteId, name, reports: filed }) => ({
            key: name,
            name: <Address>{name}</Address>,
            href: reports(siteId, { q: name }),
            figures: [filed],
            size: filed,
          }))}
        />
      )}
      {!view.siteId && (
        <Ranking
          title="Busiest sites"
          columns={["Requests", "Attempts"]}
          empty="No site has had a request in this period."
          rows={sites.map(({ siteId, requests, attempts }) => ({
            key: siteId,
            name: siteName(siteId),
            href: withQuery("/overview", { site: siteId, period }),
            figures: [requests, attempts],
            size: requests,
          }))}
        />
      )}
    </div>
  );
}
