import { Globe, ScanSearch, ScrollText, Users, UserRoundCog } from "lucide-react";
import type { Auth } from "@/policies";
import type { NavLink } from "./nav-links";

/** All but the explorer span the sites that the subject manages, whichever is the current one. */
export function peopleLinks(auth: Auth, siteId: string): (NavLink | false)[] {
  return [
    auth.can("site.manage") && { href: "/sites", label: "Sites", icon: <Globe /> },
    auth.can("user.list") && { href: "/users", label: "Users", icon: <Users /> },
    auth.can("role.list") && { href: "/roles", label: "Roles", icon: <UserRoundCog /> },
    auth.can("auditEvent.list") && { href: "/audit", label: "Audit log", icon: <ScrollText /> },
    auth.can("access.explore", { siteId }) && {
      href: "/explorer",
      label: "Access explorer",
      icon: <ScanSearch />,
    },
  ];
}
