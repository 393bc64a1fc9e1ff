import type { ReactElement } from "react";
import { ButtonLink } from "@/components/ui/button";
import type { Target } from "@/lib/connect/targets";
import type { Auth } from "@/policies";
import { connectHref } from "./connect-href";

const LABELS: Partial<Record<Target, string>> = { log: "Connect a log", firewall: "Connect the firewall" };

/** For an empty state. Nothing for someone who may not make a key. */
export function ConnectButton({
  auth,
  site,
  target,
}: {
  auth: Auth;
  site: string;
  target?: Target;
}): ReactElement | null {
  if (!auth.can("apiKey.manage", { siteId: site })) return null;
  return (
    <ButtonLink variant="primary" href={connectHref(site, target)}>
      {(target && LABELS[target]) ?? "Connect a site"}
    </ButtonLink>
  );
}
