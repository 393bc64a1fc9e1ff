import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { OfferList } from "@/components/users/offer-list";
import { idCursor } from "@/lib/config/cursors";
import { listOffers } from "@/lib/identity/users/offers";
import { siteInput } from "@/lib/sites/list-sites";

export const metadata: Metadata = { title: "Offered to you" };

export default page("roleOffer.list", { input: siteInput.extend(idCursor.shape) }, async (auth, input) => {
  const offers = await listOffers(auth, "roleOffer.answer", input.cursor);
  return (
    <>
      <PageHeader
        title="Offered to you"
        description="A new role can change who may reset your password or deactivate you. That takes someone who manages users on every site where you hold a role. Decline an offer that you did not expect."
      />
      <OfferList auth={auth} offers={offers.data}>
        <Pager {...pageLinks("/offers", input, offers)} />
      </OfferList>
    </>
  );
});
