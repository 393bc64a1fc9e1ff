import type { Policies } from "@/policies";
import { BUILT_IN_ROLES } from "@/policies/permissions";
import { requirement } from "../second-factor/manage";

export interface Sample {
  title: string;
  /** What the rules were asked about, where the title leaves that open. */
  note?: string;
  record: object;
}

/** A record for each policy to be asked about, in the order shown. A new policy does not compile without one. */
export function samplesOn(
  siteId: string,
  userId: string,
  report?: { id: number },
): Record<Policies["name"], Sample> {
  const record = { id: 0, siteId };
  const { permissions } = BUILT_IN_ROLES.viewer!;
  const viewer = { ...record, role: "viewer", permissions, lastAdmin: false };
  const user = { id: "", email: "", grants: [viewer], roles: [viewer], lastAdmin: false };
  return {
    spamReport: {
      title: "Spam reports",
      ...(report && { note: `Report ${report.id}.` }),
      record: report ?? record,
    },
    appeal: { title: "Appeals", record: { id: 0, report: report ?? record } },
    allowRule: { title: "Allow rules", record },
    importBatch: { title: "Imports", record },
    subscription: { title: "Subscribed lists", record },
    webhook: { title: "Webhooks", record },
    watch: { title: "Watches", record },
    veto: { title: "Vetoes", record },
    attempt: {
      title: "Attempts",
      note: "On a watch other than Doorward's own.",
      record: { siteId, ownWatch: false },
    },
    address: { title: "Checks and the gate", record },
    site: { title: "Sites", record: { id: siteId } },
    user: { title: "Users", note: "Another user, who is a viewer on this site alone.", record: user },
    grant: { title: "Grants", note: "The role viewer on this site.", record: viewer },
    roleOffer: { title: "Offered roles", note: "An offer to this user.", record: { id: 0, userId } },
    role: {
      title: "Roles",
      note: "A role of your own that reads reports.",
      record: { name: "", builtIn: false, permissions },
    },
    apiKey: { title: "API keys", note: "A key with the role viewer on this site.", record: viewer },
    auditEvent: { title: "Audit log", record },
    access: { title: "Access explorer", record },
    account: { title: "Own account", record },
    secondFactor: { title: "Own second factor", record: requirement() },
    system: { title: "The installation", record },
  };
}
