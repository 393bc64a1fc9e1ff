import { anywhere, application, onSitesWith } from "./application";

export interface ReportRecord {
  id: number | string;
  siteId: string;
  watch: string;
  source: string;
  ip: string;
  maskedIp: string;
  abuserId: string | null;
  counter: number;
  status: string;
  enforced: boolean;
  reason: string | null;
  createdAt: Date | string;
  expiresAt: Date | string | null;
}

/** Also needed by whatever would give an address away: a wider range, a note, an allow rule, an appeal. */
export const FULL_READ = ["reports.read", "reports.readAddresses"] as const;

export const spamReport = application
  .extend<ReportRecord, "spamReport">("spamReport")
  .rule("list", ({ subject }) => anywhere(subject, "reports.read"))
  .rule("show", ({ subject }) => onSitesWith(subject, "reports.read"))
  .rule("readAddress", ({ subject }) => onSitesWith(subject, ...FULL_READ))
  .rule("create", ({ subject }) => onSitesWith(subject, "reports.create"))
  .rule("clear", ({ subject }) => onSitesWith(subject, "reports.clear"))
  .rule(["changeExpiry", "restore"], ({ subject }) => onSitesWith(subject, "reports.create", "reports.clear"))
  .rule(["widen", "annotate"], ({ subject }) => onSitesWith(subject, "reports.create", ...FULL_READ))
  .rule("allow", ({ subject }) => onSitesWith(subject, "allowRules.manage", ...FULL_READ))
  .rule("reviewAppeal", ({ subject }) => onSitesWith(subject, "appeals.answer", ...FULL_READ))
  .fields({
    columns: [
      "id",
      "watch",
      "source",
      "ip",
      "maskedIp",
      "abuserId",
      "counter",
      "status",
      "enforced",
      "reason",
      "createdAt",
      "expiresAt",
    ],
    roles: {
      investigator: { when: (_context, check) => check.allowedTo("readAddress"), show: "all" },
    },
    // Whoever may file a report without reading reports gets its masked form back.
    guest: { show: { allBut: ["ip", "abuserId"] } },
  });
