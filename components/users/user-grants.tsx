import type { ReactElement } from "react";
import { revokeRoleAction } from "@/app/(dashboard)/users/actions";
import { reasonOf } from "@/components/access/reason-of";
import { placeName } from "@/components/access/role-badges";
import { RoleFields } from "@/components/access/role-fields";
import { ActionButton } from "@/components/ui/action-button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { choicesFor } from "@/lib/identity/roles/list-roles";
import { type Person, visibleGrants } from "@/lib/identity/users/people";
import type { Auth } from "@/policies";
import type { GrantRecord } from "@/policies/grant";
import { GrantDialog } from "./grant-dialog";

interface Props {
  auth: Auth;
  person: Person;
}

const ITEM = "flex min-h-11 items-center justify-between gap-4 px-4 py-2 wrap-anywhere";

export async function UserGrants({
  auth,
  person,
  site,
}: Props & { site: string | undefined }): Promise<ReactElement> {
  const { grants, providerRoles } = visibleGrants(auth, person);
  const choices = await choicesFor(auth, "grant.create");
  const grant = choices.roles.options.length > 0 && (
    <GrantDialog id={person.id}>
      <RoleFields {...choices} role="viewer" site={site} />
    </GrantDialog>
  );
  return (
    <Card title="Roles" actions={grant} flush>
      {grants.length + providerRoles.length === 0 ? (
        <EmptyState
          title="No role"
          description="Without one they are refused everywhere. Grant a role to let them in."
        />
      ) : (
        <ul aria-label="Roles" className="divide-y">
          {grants.map((held) => (
            <Grant key={held.id} auth={auth} person={person} grant={held} />
          ))}
          {providerRoles.map((role) => (
            <li key={role} className={ITEM}>
              <span>
                <span className="font-medium">{role}</span> everywhere
              </span>
              <span className="text-muted">From the identity provider</span>
            </li>
          ))}
        </ul>
      )}
    </Card>
  );
}

async function Grant({ auth, person, grant }: Props & { grant: GrantRecord }): Promise<ReactElement> {
  const { role, siteId } = grant;
  const own = person.id === auth.context.subject?.id;
  return (
    <li className={ITEM}>
      <span>
        <span className="font-medium">{role}</span> {placeName(siteId)}
      </span>
      <ActionButton
        size="sm"
        aria-label={`Revoke ${role} ${placeName(siteId)}`}
        action={revokeRoleAction}
        input={{ id: person.id, role, site: siteId }}
        reason={await reasonOf(auth.decide("grant.revoke", grant))}
        confirm={{
          title: `Revoke ${role} ${placeName(siteId)}?`,
          description: own
            ? "This is your own role, and you may not be able to take it back."
            : `${person.label} loses it from their next request.`,
          label: "Revoke role",
        }}
        successMessage="Role revoked"
      >
        Revoke
      </ActionButton>
    </li>
  );
}
