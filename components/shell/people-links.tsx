import type { Auth } from "@/policies";
import type { NavLink } from "./nav-links";

export function peopleLinks(_auth: Auth, _siteId: string): (NavLink | false)[] {
  return [];
}
