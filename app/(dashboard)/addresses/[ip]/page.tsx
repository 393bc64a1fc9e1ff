import { unescape } from "node:querystring";
import { z } from "zod";
import { page } from "@/app/_guards/dashboard";
import { titleOf } from "@/app/_guards/title";
import { addressHref } from "@/components/addresses/address-href";
import { AddressVerdict } from "@/components/addresses/address-verdict";
import { isQuiet, QuietSites, SiteStanding } from "@/components/addresses/site-standing";
import { AppealCard } from "@/components/appeals/appeal-card";
import { EventTable } from "@/components/audit/event-table";
import { Address } from "@/components/ui/address";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { formatNetwork } from "@/lib/address";
import * as field from "@/lib/config/fields";
import { addressHistory } from "@/lib/spam/addresses/address-history";
import { addressInput, lookUpAddress } from "@/lib/spam/addresses/look-up-address";

/** Next.js gives a page its path as it was sent. */
const input = addressInput.extend({
  ip: z
    .string()
    .transform((text) => unescape(text))
    .pipe(field.network),
});

export const generateMetadata = titleOf("Address", (_auth, params) => formatNetwork(input.parse(params).ip));

// `site` is the dashboard's current site, and narrows nothing.
export default page("spamReport.list", { input }, async (auth, { ip, site, cursor }) => {
  const found = await lookUpAddress(auth, { ip, cursor });
  const { appeals, events } = await addressHistory(auth, ip, found);
  const blockedFirst = found.sites.toSorted((a, b) => Number(b.blocked) - Number(a.blocked));
  return (
    <>
      <PageHeader title={<Address>{found.ip}</Address>} />
      <AddressVerdict auth={auth} target={ip} found={found} partial={Boolean(cursor ?? found.nextCursor)} />
      {blockedFirst
        .filter((one) => !isQuiet(one))
        .map((one) => (
          <SiteStanding key={one.site} auth={auth} ip={found.ip} found={one} />
        ))}
      <QuietSites sites={found.sites} />
      <Pager {...pageLinks(addressHref(formatNetwork(ip)), { site, cursor }, found)} />
      {appeals.map((entry) => (
        <AppealCard key={entry.appeal.id} auth={auth} {...entry} />
      ))}
      {events.length > 0 && (
        <section className="space-y-3">
          <h2 className="font-semibold">Latest audit events</h2>
          <EventTable events={events} nextCursor={null} query={{ site }} paged={false} />
        </section>
      )}
    </>
  );
});
