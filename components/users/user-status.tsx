import type { ReactElement } from "react";
import { Badge } from "@/components/ui/badge";
import type { Person } from "@/lib/identity/users/people";

const LOOKS = {
  active: { tone: "success", label: "Active" },
  invited: { tone: "warning", label: "Invited" },
  deactivated: { tone: "neutral", label: "Deactivated" },
} as const;

export function UserStatus({ status }: Pick<Person, "status">): ReactElement {
  return <Badge tone={LOOKS[status].tone}>{LOOKS[status].label}</Badge>;
}
