import { deployment } from "@/lib/config/deployment";
import { log } from "@/lib/runtime/log";
import { settings } from "@/lib/config/settings";
import { withDeadline } from "@/lib/errors/deadline";
import { type Auth, authorizerFor } from "@/policies";
import { type Context, isHooksRefusal, type Origin, type Subject } from "@/policies/subject";
import { rolesNamed } from "../roles/held-roles";
import type { SignedIn } from "./sessions";

/** Who a dashboard request may act as. Someone who must first set up a second factor holds no role until then. */
export async function admit(signedIn: SignedIn | null, headers: Headers, origin: Origin): Promise<Auth> {
  const auth = await askHook(signedIn, headers, origin);
  if (!signedIn?.mustEnrol) return auth;
  const { refusal } = auth.context;
  return authorizerFor({
    subject: { ...signedIn.subject, roles: [] },
    origin,
    refusal: isHooksRefusal(refusal) ? refusal : "second_factor_required",
  });
}

/**
 * Asks the deployment's `authorize` hook who may enter the dashboard, and as whom. A refusal goes into the
 * context, where every policy's first pre-check finds it, so it binds pages, actions and buttons alike.
 */
async function askHook(signedIn: SignedIn | null, headers: Headers, origin: Origin): Promise<Auth> {
  const own = signedIn?.subject ?? null;
  const byRoles = authorizerFor({ subject: own, origin });
  const refused = (refusal: Context["refusal"]): Auth => authorizerFor({ subject: own, origin, refusal });
  const allowedByDefault = byRoles.can("spamReport.list");
  const { authorize } = deployment();
  if (!authorize) return allowedByDefault ? byRoles : refused("cannot_list_reports");

  const user = signedIn && {
    id: signedIn.user.id,
    email: signedIn.user.email,
    name: signedIn.user.name,
    roles: [...new Set(signedIn.subject.roles.map(({ role }) => role))],
  };
  try {
    const asking = (async () => authorize({ user, ip: origin.ip ?? "", headers, allowedByDefault }))();
    const answer: unknown = await withDeadline(asking, settings().deadline, "The authorize hook");
    if (answer === true) return byRoles;
    if (answer === false || (Array.isArray(answer) && answer.length === 0)) return refused("refused_by_hook");
    return authorizerFor({ subject: await actingWith(answer, own), origin });
  } catch (error) {
    log().error({ err: error, requestId: origin.requestId }, "The authorize hook failed, so it refuses");
    return refused("hook_failed");
  }
}

async function actingWith(names: unknown, own: Subject | null): Promise<Subject> {
  if (!Array.isArray(names) || !names.every((name) => typeof name === "string")) {
    throw new TypeError("authorize must return true, false or a list of role names.");
  }
  const roles = await rolesNamed(names);
  const unknown = names.find((name) => !roles.some(({ role }) => role === name));
  if (unknown !== undefined) throw new Error(`authorize returned "${unknown}", which is no role.`);
  return { kind: "hook", id: "hook", label: "authorize hook", siteId: null, ...own, roles };
}
