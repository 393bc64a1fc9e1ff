import { Send } from "lucide-react";
import type { ReactElement, ReactNode } from "react";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { RelativeTime } from "@/components/ui/relative-time";
import { Cell, HeaderCell, Row, Table, TableBody, TableHead } from "@/components/ui/table";
import type { Tone } from "@/components/ui/tone";
import type { WebhookDelivery } from "@/lib/db";
import { EVENT_LABELS } from "./describe-webhook";

const OUTCOMES: Record<string, { label: string; tone: Tone }> = {
  delivered: { label: "Delivered", tone: "success" },
  failed: { label: "Failed", tone: "warning" },
  dropped: { label: "Given up", tone: "danger" },
};

export function DeliveryLog({
  deliveries,
  children,
}: {
  deliveries: WebhookDelivery[];
  children: ReactNode;
}): ReactElement {
  return (
    <Card
      flush
      title="Deliveries"
      description="An event that fails is tried again for a week. A test is tried once."
    >
      {deliveries.length === 0 ? (
        <EmptyState
          icon={<Send />}
          title="Nothing was sent yet"
          description="Send a test to see that messages arrive."
        />
      ) : (
        <Table label="Deliveries">
          <TableHead>
            <HeaderCell>Message</HeaderCell>
            <HeaderCell>Outcome</HeaderCell>
            <HeaderCell hideBelow="sm" align="right">
              Took
            </HeaderCell>
          </TableHead>
          <TableBody>
            {deliveries.map(({ id, type, events, outcome, detail, durationMs, createdAt }) => (
              <Row key={id}>
                <Cell className="whitespace-nowrap">
                  {EVENT_LABELS[type] ??
                    (type === "test" ? "Test" : `Digest of ${events.toLocaleString("en-US")}`)}
                  <div className="text-xs text-muted">
                    <RelativeTime date={createdAt} />
                  </div>
                </Cell>
                <Cell className="wrap-anywhere">
                  <Badge tone={OUTCOMES[outcome]!.tone}>{OUTCOMES[outcome]!.label}</Badge>{" "}
                  <span className="text-muted">{detail}</span>
                </Cell>
                <Cell hideBelow="sm" align="right" className="whitespace-nowrap text-muted">
                  {durationMs.toLocaleString("en-US")} ms
                </Cell>
              </Row>
            ))}
          </TableBody>
        </Table>
      )}
      {children}
    </Card>
  );
}
