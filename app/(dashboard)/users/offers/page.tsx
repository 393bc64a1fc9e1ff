import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { withQuery } from "@/components/ui/with-query";
import { OfferList } from "@/components/users/offer-list";
import { idCursor } from "@/lib/config/cursors";
import { listOffers } from "@/lib/identity/users/offers";
import { siteInput } from "@/lib/sites/list-sites";

export const metadata: Metadata = { title: "Offered roles" };

export default page("user.list", { input: siteInput.extend(idCursor.shape) }, async (auth, input) => {
  const offers = await listOffers(auth, "grant.manage", input.cursor);
  return (
    <>
      <PageHeader
        back={{ href: withQuery("/users", { site: input.site }), label: "Users" }}
        title="Offered roles"
        description="A role that would change who manages an account holds once its user signs in and accepts it."
      />
      <OfferList auth={auth} offers={offers.data}>
        <Pager {...pageLinks("/users/offers", input, offers)} />
      </OfferList>
    </>
  );
});
