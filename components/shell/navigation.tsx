import {
  Cable,
  Eye,
  FileUp,
  Inbox,
  KeyRound,
  LayoutDashboard,
  Mail,
  Plug,
  Rss,
  ShieldBan,
  ShieldCheck,
  Webhook,
} from "lucide-react";
import { cache } from "react";
import { countOpenAppeals } from "@/lib/spam/appeals/list-appeals";
import type { Auth } from "@/policies";
import type { NavGroup, NavLink } from "./nav-links";
import { peopleLinks } from "./people-links";

/** The same in every site's menu. */
const openAppeals = cache((auth: Auth) => countOpenAppeals(auth));

/** The pages that the subject may open on a site. */
export async function navigationFor(auth: Auth, siteId: string): Promise<NavGroup[]> {
  const site = { siteId };
  const reads = auth.can("spamReport.show", site);
  const daily: (NavLink | false)[] = [
    reads && { href: "/overview", label: "Overview", icon: <LayoutDashboard /> },
    reads && { href: "/spam-reports", label: "Spam reports", icon: <ShieldBan /> },
    auth.can("appeal.list") && {
      href: "/appeals",
      label: "Appeals",
      icon: <Inbox />,
      count: await openAppeals(auth),
    },
  ];
  const rules: (NavLink | false)[] = [
    auth.can("watch.manage", site) && { href: "/watches", label: "Watches", icon: <Eye /> },
    auth.can("allowRule.manage", site) && {
      href: "/allow-rules",
      label: "Allow rules",
      icon: <ShieldCheck />,
    },
    auth.can("subscription.manage", site) && { href: "/lists", label: "Subscribed lists", icon: <Rss /> },
    auth.can("importBatch.manage", site) && { href: "/imports", label: "Imports", icon: <FileUp /> },
  ];
  const connections: (NavLink | false)[] = [
    auth.can("apiKey.manage", site) && { href: "/connect", label: "Connect a site", icon: <Plug /> },
    auth.can("watch.manage", site) && { href: "/followers", label: "Agents", icon: <Cable /> },
    auth.can("apiKey.list") && { href: "/keys", label: "API keys", icon: <KeyRound /> },
    auth.can("webhook.manage", site) && { href: "/webhooks", label: "Webhooks", icon: <Webhook /> },
    auth.can("system.testMail") && { href: "/mail", label: "Mail", icon: <Mail /> },
  ];
  return [
    { links: daily },
    { label: "Protection", links: rules },
    { label: "Connections", links: connections },
    { label: "Administration", links: peopleLinks(auth, siteId), folded: true },
  ]
    .map((group) => ({ ...group, links: group.links.filter((link) => link !== false) }))
    .filter(({ links }) => links.length > 0);
}
