import { type Authorizer, createAuthorizer, type RuleName } from "@/lib/kit/policy";
import { access } from "./access";
import { account } from "./account";
import { address } from "./address";
import { allowRule } from "./allow-rule";
import { apiKey } from "./api-key";
import { appeal } from "./appeal";
import { attempt } from "./attempt";
import { auditEvent } from "./audit-event";
import { grant } from "./grant";
import { importBatch } from "./import-batch";
import { en } from "./messages";
import { ALL_PERMISSIONS } from "./permissions";
import { role } from "./role";
import { roleOffer } from "./role-offer";
import { secondFactor } from "./second-factor";
import { site } from "./site";
import { spamReport } from "./spam-report";
import type { Context, Origin } from "./subject";
import { subscription } from "./subscription";
import { system } from "./system";
import { user } from "./user";
import { veto } from "./veto";
import { watch } from "./watch";
import { webhook } from "./webhook";

export const policies = [
  access,
  account,
  address,
  allowRule,
  apiKey,
  appeal,
  attempt,
  auditEvent,
  grant,
  importBatch,
  role,
  roleOffer,
  secondFactor,
  site,
  spamReport,
  subscription,
  system,
  user,
  veto,
  watch,
  webhook,
];

export type Policies = (typeof policies)[number];
export type Auth = Authorizer<Policies>;
export type Rule = RuleName<Policies>;

declare module "@/lib/kit/react" {
  interface Register {
    policies: typeof policies;
  }
}

export const NO_ORIGIN: Origin = { ip: null, requestId: null };

const OPTIONS = { messages: { en } };

export function authorizerFor(context: Context): Auth {
  return createAuthorizer(policies, context, OPTIONS);
}

/** For the command line and for Doorward's own work: every permission, everywhere, under the same rules. */
export function systemAuth(label: string, origin: Origin = NO_ORIGIN): Auth {
  const roles = [{ role: "admin", siteId: null, permissions: ALL_PERMISSIONS }];
  return authorizerFor({ subject: { kind: "system", id: "system", label, siteId: null, roles }, origin });
}

/** The site that a call is about: the one it names, else the key's, else the default one. */
export function siteOf(auth: Auth, named?: string): string {
  return named ?? auth.context.subject?.siteId ?? "default";
}

/** The name to store beside what the subject writes. */
export function actorOf(auth: Auth): string {
  return auth.context.subject?.label ?? "anonymous";
}
