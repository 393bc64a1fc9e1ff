import { Eye, FileUp, Inbox, LayoutDashboard, Mail, ScrollText, ShieldBan, ShieldCheck } from "lucide-react";
import { countOpenAppeals } from "@/lib/spam/appeals/list-appeals";
import type { Auth } from "@/policies";
import type { NavGroup, NavLink } from "./nav-links";
import { peopleLinks } from "./people-links";

/** The pages that the subject may open on a site. */
export async function navigationFor(auth: Auth, siteId: string): Promise<NavGroup[]> {
  const site = { siteId };
  const reads = auth.can("spamReport.show", site);
  const daily: (NavLink | false)[] = [
    reads && { href: "/overview", label: "Overview", icon: <LayoutDashboard /> },
    reads && { href: "/spam-reports", label: "Spam reports", icon: <ShieldBan /> },
    auth.can("spamReport.reviewAppeal", site) && {
      href: "/appeals",
      label: "Appeals",
      icon: <Inbox />,
      count: await countOpenAppeals(auth, site),
    },
  ];
  const rules: (NavLink | false)[] = [
    auth.can("watch.manage", site) && { href: "/watches", label: "Watches", icon: <Eye /> },
    auth.can("watch.manage", site) && { href: "/followers", label: "Followers", icon: <ScrollText /> },
    auth.can("allowRule.manage", site) && {
      href: "/allow-rules",
      label: "Allow rules",
      icon: <ShieldCheck />,
    },
    auth.can("importBatch.manage", site) && { href: "/imports", label: "Imports", icon: <FileUp /> },
    auth.can("system.testMail") && { href: "/mail", label: "Mail", icon: <Mail /> },
  ];
  return [
    { links: daily },
    { label: "Protection", links: rules },
    { label: "People and access", links: peopleLinks(auth, siteId) },
  ]
    .map(({ label, links }) => ({ label, links: links.filter((link) => link !== false) }))
    .filter(({ links }) => links.length > 0);
}
