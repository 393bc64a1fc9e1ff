import { BrickWall } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { forgetEnforcerAction } from "@/app/(dashboard)/followers/actions";
import { ActionButton } from "@/components/ui/action-button";
import { Address } from "@/components/ui/address";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { Enforcer } from "@/lib/enforce/enforcers/enforcers";

const TITLE = "Firewalls and bouncers";

const KINDS: Record<Enforcer["kind"], string> = {
  agent: "Firewall agent",
  bouncer: "Bouncer",
  lookup: "Bouncer in live mode",
  script: "Other program",
};

export function EnforcerTable({
  enforcers,
  connect,
}: {
  enforcers: Enforcer[];
  connect: ReactNode;
}): ReactElement {
  return (
    <Card flush title={TITLE} description="They read this site's blocks, and keep those addresses out.">
      {enforcers.length === 0 ? (
        <EmptyState
          icon={<BrickWall />}
          title="Nothing reads the blocks"
          actions={connect}
          description={
            <>
              Create a key with the role firewall, and give it to <code>doorward firewall</code> or to a
              CrowdSec bouncer.
            </>
          }
        />
      ) : (
        <Table label={TITLE}>
          <TableHead>
            <HeaderCell>Address</HeaderCell>
            <HeaderCell>Last pull</HeaderCell>
            <HeaderCell hideBelow="md">Signs in as</HeaderCell>
            <HeaderCell hideBelow="lg">Program</HeaderCell>
            <HeaderCell>
              <span className="sr-only">Actions</span>
            </HeaderCell>
          </TableHead>
          <TableBody>
            {enforcers.map((enforcer) => (
              <EnforcerRow key={enforcer.id} {...enforcer} />
            ))}
          </TableBody>
        </Table>
      )}
    </Card>
  );
}

function EnforcerRow({ id, siteId, kind, ip, caller, userAgent, seenAt, silent }: Enforcer): ReactElement {
  return (
    <Row>
      <Cell>
        <Address>{ip}</Address>
        <p className="flex flex-wrap items-center gap-x-2 gap-y-1 text-xs text-muted">
          {KINDS[kind]}
          {silent && <Badge tone="danger">Silent</Badge>}
        </p>
      </Cell>
      <Cell>
        <RelativeTime date={seenAt} />
      </Cell>
      <Cell hideBelow="md">
        <span className="wrap-anywhere">{caller}</span>
      </Cell>
      <Cell hideBelow="lg">
        <span className="wrap-anywhere text-muted">{userAgent}</span>
      </Cell>
      <Cell align="right">
        {(silent || kind === "lookup" || kind === "script") && (
          <ActionButton
            size="sm"
            action={forgetEnforcerAction}
            input={{ site: siteId, id }}
            successMessage="Forgotten"
          >
            Forget
          </ActionButton>
        )}
      </Cell>
    </Row>
  );
}
