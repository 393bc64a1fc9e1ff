import { KeyRound } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { revokeKeyAction } from "@/app/(dashboard)/keys/actions";
import { RoleBadges } from "@/components/access/role-badges";
import { ActionButton } from "@/components/ui/action-button";
import { Badge } from "@/components/ui/badge";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { KeySummary } from "@/lib/identity/keys/manage-keys";
import type { Auth } from "@/policies";

export function KeyTable({
  auth,
  keys,
  children,
}: {
  auth: Auth;
  keys: KeySummary[];
  children: ReactNode;
}): ReactElement {
  if (keys.length === 0) {
    return (
      <Card>
        <EmptyState
          actions={<ButtonLink href="/connect">Connect a site</ButtonLink>}
          icon={<KeyRound />}
          title="No keys"
          description="Create one with the role client for each application that counts attempts or calls the gate."
        />
        {children}
      </Card>
    );
  }
  return (
    <Card flush>
      <Table label="API keys">
        <TableHead>
          <HeaderCell>Key</HeaderCell>
          <HeaderCell>Role</HeaderCell>
          <HeaderCell hideBelow="sm">Last used</HeaderCell>
          <HeaderCell hideBelow="md">Expires</HeaderCell>
          <HeaderCell hideBelow="xl">Created by</HeaderCell>
          <HeaderCell>
            <span className="sr-only">Actions</span>
          </HeaderCell>
        </TableHead>
        <TableBody>
          {keys.map((key) => (
            <Row key={key.id}>
              <Cell>
                <span className="font-medium wrap-anywhere">{key.name}</span>
                <span className="block font-mono text-xs whitespace-nowrap text-muted">{key.prefix}…</span>
              </Cell>
              <Cell>
                <RoleBadges grants={[{ role: key.roleName, siteId: key.siteId }]} />
              </Cell>
              <Cell hideBelow="sm" className="text-muted">
                {key.lastUsedAt ? <RelativeTime date={key.lastUsedAt} /> : "Never"}
              </Cell>
              <Cell hideBelow="md" className="text-muted">
                {key.expiresAt ? <RelativeTime date={key.expiresAt} /> : "Never"}
              </Cell>
              <Cell hideBelow="xl" className="text-muted">
                {key.createdBy}
              </Cell>
              <Cell align="right">
                {key.status === "active" ? (
                  auth.can("apiKey.revoke", key) && <RevokeButton {...key} />
                ) : (
                  <Badge>{key.status === "revoked" ? "Revoked" : "Expired"}</Badge>
                )}
              </Cell>
            </Row>
          ))}
        </TableBody>
      </Table>
      {children}
    </Card>
  );
}

function RevokeButton({ id, name }: KeySummary): ReactElement {
  return (
    <ActionButton
      size="sm"
      aria-label={`Revoke ${name}`}
      action={revokeKeyAction}
      input={{ id }}
      confirm={{
        title: `Revoke the key ${name}?`,
        description: "Whatever uses it is refused within a second. This cannot be undone.",
        label: "Revoke key",
      }}
      successMessage="Key revoked"
    >
      Revoke
    </ActionButton>
  );
}
