import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import type { Report } from "@/lib/spam/reports/present";

export function StatusBadge({ status, enforced }: Pick<Report, "status" | "enforced">): ReactElement {
  if (status === "cleared") return <Badge tone="success">Cleared</Badge>;
  if (status === "expired") return <Badge>Expired</Badge>;
  return enforced ? <Badge tone="danger">Active</Badge> : <Badge tone="warning">Observed</Badge>;
}
