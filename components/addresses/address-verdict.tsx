import type { ReactElement } from "react";
import { Alert } from "@/components/ui/alert";
import { formatNetwork, type Network } from "@/lib/address";
import type { AddressLookup } from "@/lib/spam/addresses/look-up-address";
import { visitorOf } from "@/lib/spam/addresses/visitor";
import type { Auth } from "@/policies";
import { LetInButton } from "./let-in-button";

const LIST = new Intl.ListFormat("en");

interface AddressVerdictProps {
  auth: Auth;
  target: Network;
  found: AddressLookup;
  /** The user has sites that are not on this page. */
  partial: boolean;
}

export function AddressVerdict({ auth, target, found, partial }: AddressVerdictProps): ReactElement {
  const namesOf = (blocked: boolean | null): string[] =>
    found.sites.filter((one) => one.blocked === blocked).map(({ site }) => site);
  const [blocked, clear, hidden] = [namesOf(true), namesOf(false), namesOf(null)];
  if (blocked.length + clear.length === 0)
    return (
      <Alert tone="neutral" title="You see addresses masked">
        This page is about the whole network {found.ip}, and cannot say whether one address in it is blocked.
      </Alert>
    );

  const visitor = visitorOf(target);
  const stuck = blocked.filter((siteId) => !auth.can("spamReport.clear", { siteId }));
  const notes = [
    blocked.length > stuck.length && visitor && "Letting it in leaves every other address as it is.",
    blocked.length > 0 && !visitor && "To let in one visitor of this range, look up their address.",
    stuck.length > 0 &&
      visitor &&
      `Letting it in on ${LIST.format(stuck)} needs the permission reports.clear.`,
    hidden.length > 0 && `On ${LIST.format(hidden)} you see addresses masked, so it may be blocked there.`,
    partial && `This is about ${found.sites.length} of your sites. The others are on other pages.`,
  ];
  const where = partial ? "these sites" : hidden.length > 0 ? LIST.format(clear) : "any of your sites";
  const notBlocked = visitor ? "Not blocked" : "Not blocked as a whole";
  return (
    <Alert
      tone={blocked.length > 0 ? "danger" : visitor ? "success" : "neutral"}
      title={blocked.length > 0 ? `Blocked on ${LIST.format(blocked)}` : `${notBlocked} on ${where}`}
      actions={
        visitor &&
        blocked.length > stuck.length && (
          <LetInButton ip={formatNetwork(visitor)} variant="primary">
            Let in
          </LetInButton>
        )
      }
    >
      {notes.filter(Boolean).join(" ")}
    </Alert>
  );
}
