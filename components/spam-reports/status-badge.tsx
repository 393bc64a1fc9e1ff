import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import type { ShownReport } from "@/lib/spam/reports/with-allowed";

export function StatusBadge({
  status,
  enforced,
  allowed,
}: Pick<ShownReport, "status" | "enforced" | "allowed">): ReactElement {
  if (status === "cleared") return <Badge tone="success">Cleared</Badge>;
  if (status === "expired") return <Badge>Expired</Badge>;
  if (!enforced)
    return (
      <Badge tone="warning" title="Its watch only observes, so it blocks nobody.">
        Observed
      </Badge>
    );
  if (allowed)
    return (
      <Badge tone="accent" title="An allow rule lets this address in, so it blocks nobody.">
        Allowed
      </Badge>
    );
  return <Badge tone="danger">Active</Badge>;
}
