import { Inbox } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { acceptOfferAction, declineOfferAction, withdrawOfferAction } from "@/app/(dashboard)/offers/actions";
import { reasonOf } from "@/components/access/reason-of";
import { placeName } from "@/components/access/role-badges";
import { ActionButton } from "@/components/ui/action-button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { RelativeTime } from "@/components/ui/relative-time";
import type { Offer } from "@/lib/identity/users/stored-offers";
import type { Auth } from "@/policies";

export function OfferList({
  auth,
  offers,
  children,
}: {
  auth: Auth;
  offers: Offer[];
  children: ReactNode;
}): ReactElement {
  return (
    <Card flush>
      {offers.length === 0 ? (
        <EmptyState
          icon={<Inbox />}
          title="No offer is waiting"
          description="An accepted role shows on its user's account."
        />
      ) : (
        <ul aria-label="Offered roles" className="divide-y">
          {offers.map((offer) => (
            <OfferItem key={offer.id} auth={auth} offer={offer} />
          ))}
        </ul>
      )}
      {children}
    </Card>
  );
}

async function OfferItem({ auth, offer }: { auth: Auth; offer: Offer }): Promise<ReactElement> {
  const own = auth.can("roleOffer.answer", offer);
  const button = { size: "sm", input: { id: offer.id } } as const;
  return (
    <li className="flex flex-wrap items-center gap-2 px-4 py-2.5 wrap-anywhere">
      <div className="mr-auto">
        <span className="font-medium">{offer.role}</span> {placeName(offer.siteId)}
        {!own && ` for ${offer.user}`}
        <p className="text-xs text-muted">
          Offered by {offer.offeredBy} <RelativeTime date={offer.createdAt} />
        </p>
      </div>
      {own ? (
        <div className="flex gap-2">
          <ActionButton {...button} action={declineOfferAction} successMessage="Offer declined">
            Decline
          </ActionButton>
          <ActionButton
            {...button}
            variant="primary"
            action={acceptOfferAction}
            successMessage="Role accepted"
          >
            Accept
          </ActionButton>
        </div>
      ) : (
        <ActionButton
          {...button}
          action={withdrawOfferAction}
          reason={await reasonOf(auth.decide("grant.create", offer))}
          successMessage="Offer withdrawn"
        >
          Withdraw
        </ActionButton>
      )}
    </li>
  );
}
