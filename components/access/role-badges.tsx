import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";

interface RoleBadgesProps {
  grants: readonly { role: string; siteId: string | null }[];
  providerRoles?: readonly string[];
}

export function placeName(siteId: string | null): string {
  return siteId === null ? "everywhere" : `on ${siteId}`;
}

export function RoleBadges({ grants, providerRoles = [] }: RoleBadgesProps): ReactElement {
  const labels = new Set([
    ...grants.map(({ role, siteId }) => `${role} ${placeName(siteId)}`),
    ...providerRoles.map((role) => `${role} from the provider`),
  ]);
  if (labels.size === 0) return <span className="text-muted">No role</span>;
  return (
    <span className="inline-flex max-w-full flex-wrap gap-1">
      {[...labels].map((label) => (
        <Badge key={label} className="max-w-full">
          <span className="truncate">{label}</span>
        </Badge>
      ))}
    </span>
  );
}
