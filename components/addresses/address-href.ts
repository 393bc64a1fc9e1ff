import { withQuery } from "@/components/ui/with-query";

/** The page of an address or a range. `site` only keeps the dashboard's current site. */
export function addressHref(ip: string, site?: string): string {
  return withQuery(`/addresses/${encodeURIComponent(ip)}`, { site: site === "default" ? undefined : site });
}
