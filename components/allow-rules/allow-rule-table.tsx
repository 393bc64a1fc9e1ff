import { ShieldCheck } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { removeAllowRuleAction } from "@/app/(dashboard)/allow-rules/actions";
import { ActionButton } from "@/components/ui/action-button";
import { Address } from "@/components/ui/address";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { AllowRule } from "@/lib/db";

export function AllowRuleTable({
  rules,
  now,
  searched,
  children,
}: {
  rules: AllowRule[];
  now: Date;
  searched: boolean;
  children: ReactNode;
}): ReactElement {
  if (rules.length === 0) {
    return (
      <Card>
        <EmptyState
          icon={<ShieldCheck />}
          title={searched ? "No allow rule found" : "No allow rules"}
          description="Allow your office, your monitoring and anyone else who must never be blocked."
        />
        {children}
      </Card>
    );
  }
  return (
    <Card flush>
      <Table label="Allow rules">
        <TableHead>
          <HeaderCell>Address</HeaderCell>
          <HeaderCell hideBelow="sm">Note</HeaderCell>
          <HeaderCell hideBelow="lg">Added by</HeaderCell>
          <HeaderCell>Ends</HeaderCell>
          <HeaderCell>
            <span className="sr-only">Actions</span>
          </HeaderCell>
        </TableHead>
        <TableBody>
          {rules.map(({ id, ip, note, createdBy, expiresAt }) => (
            <Row key={id}>
              <Cell>
                <Address>{ip}</Address>
              </Cell>
              <Cell hideBelow="sm" className="wrap-anywhere">
                {note}
              </Cell>
              <Cell hideBelow="lg" className="text-muted">
                {createdBy}
              </Cell>
              <Cell className="text-muted">
                {!expiresAt ? (
                  "When removed"
                ) : expiresAt <= now ? (
                  <Badge>Expired</Badge>
                ) : (
                  <RelativeTime date={expiresAt} />
                )}
              </Cell>
              <Cell align="right">
                <ActionButton
                  size="sm"
                  action={removeAllowRuleAction}
                  input={{ id }}
                  confirm={{
                    title: `Remove the rule for ${ip}?`,
                    description: "Reports that cover it block again.",
                    label: "Remove rule",
                  }}
                  successMessage="Rule removed"
                >
                  Remove
                </ActionButton>
              </Cell>
            </Row>
          ))}
        </TableBody>
      </Table>
      {children}
    </Card>
  );
}
