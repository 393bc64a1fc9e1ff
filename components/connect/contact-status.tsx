import type { ReactElement } from "react";
import { Address } from "@/components/ui/address";
import { Alert } from "@/components/ui/alert";
import { ButtonLink } from "@/components/ui/button";
import { withQuery } from "@/components/ui/with-query";
import type { Target } from "@/lib/connect/targets";
import { useContact } from "./use-contact";

/** How each finds the visitor when another proxy stands before it. */
const BEHIND_A_PROXY: Record<Exclude<Target, "firewall">, string> = {
  nginx: "add set_real_ip_from and real_ip_header to nginx",
  caddy: "replace {remote_host} with the placeholder that holds the visitor's address",
  traefik: "have it pass the visitor's address on by the PROXY protocol",
  next: "count it in the client's address option",
  log: "have the server log X-Forwarded-For, and set DOORWARD_TRUSTED_PROXIES for the follower",
};

export interface ContactStatusProps {
  id: string;
  site: string;
  target: Target;
  ownAddress: string;
}

export function ContactStatus({ id, site, target, ownAddress }: ContactStatusProps): ReactElement {
  const { contact, failure } = useContact(id, target);
  const what = target === "log" ? "line" : target === "firewall" ? "pull" : "request";
  if (failure) {
    return (
      <Alert tone="danger" title="This page cannot tell whether it is connected">
        {failure}
      </Alert>
    );
  }
  if (contact?.state !== "connected") {
    return (
      <Alert title={`Waiting for the first ${what}…`}>
        {contact
          ? "The follower is running, and its log has had no new line yet."
          : "Follow the steps below. This updates by itself."}
      </Alert>
    );
  }

  const { problem } = contact;
  const address = contact.address && <Address>{contact.address}</Address>;
  const next = (
    <ButtonLink size="sm" href={withQuery("/overview", { site })}>
      Go to the overview
    </ButtonLink>
  );
  if (target === "firewall") {
    return (
      <Alert tone="success" title="Connected" actions={next}>
        The agent at {address} has pulled this site&apos;s blocks.
      </Alert>
    );
  }
  if (problem === "unreadable") {
    return (
      <Alert tone="warning" title="Connected, but no line could be read">
        Doorward does not know this log&apos;s format. Give the follower --log-format or --filter.
      </Alert>
    );
  }
  if (problem === "no_address") {
    return (
      <Alert tone="warning" title="Connected, but the request named no visitor">
        It had no readable X-Forwarded-For, so everyone passes. Compare your configuration with the one below.
      </Alert>
    );
  }
  if (problem === "proxy_address") {
    return (
      <Alert tone="warning" title="Connected, but that looks like a proxy's address" actions={next}>
        The last {what} came from {address}, which is private or a trusted proxy. If that was you, try from
        outside. If a load balancer stands in front, {BEHIND_A_PROXY[target]}: until then, all visitors look
        like one.
      </Alert>
    );
  }
  return (
    <Alert tone="success" title="Connected" actions={next}>
      {contact.address === null ? (
        "Lines are arriving. None has named a visitor yet."
      ) : contact.address === ownAddress ? (
        <>
          The last {what} came from {address}, as does this browser.
        </>
      ) : (
        <>
          The last {what} came from {address}. This browser is at <Address>{ownAddress}</Address>. If the{" "}
          {what} was yours, a CDN may stand in front: {BEHIND_A_PROXY[target]}.
        </>
      )}
    </Alert>
  );
}
