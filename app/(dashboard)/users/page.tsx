import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { SearchForm } from "@/components/access/search-form";
import { RoleFields } from "@/components/access/role-fields";
import { SecretDialog } from "@/components/access/secret-dialog";
import { ButtonLink } from "@/components/ui/button";
import { Checkbox } from "@/components/ui/checkbox";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { PageHeader } from "@/components/ui/page-header";
import { withQuery } from "@/components/ui/with-query";
import { UserTable } from "@/components/users/user-table";
import { choicesFor } from "@/lib/identity/roles/list-roles";
import { listPeople, listPeopleInput } from "@/lib/identity/users/people";
import { inviteUserAction } from "./actions";

export const metadata: Metadata = { title: "Users" };

export default page("user.list", { input: listPeopleInput }, async (auth, input) => {
  const [found, choices] = await Promise.all([listPeople(auth, input), choicesFor(auth, "grant.create")]);
  const { site } = input;
  return (
    <>
      <PageHeader
        title="Users"
        description="A role is granted on one site or everywhere. A change holds from the user's next request."
        actions={
          choices.roles.options.length > 0 && (
            <SecretDialog
              title="Invite a user"
              button={{ variant: "primary" }}
              action={inviteUserAction}
              submitLabel="Invite"
              kind="link"
              advice="Send them this link. It works once, for 7 days, and is not shown again."
              otherwise={
                auth.can("grant.impose")
                  ? "That email already has an account, so it was given the role and needs no link."
                  : "That email already has an account, so it needs no link. If the role is listed under Offered roles, ask them to sign in and accept it."
              }
            >
              <Field name="email" label="Email">
                <Input type="email" required autoComplete="off" />
              </Field>
              <RoleFields {...choices} role="viewer" site={site} />
              <Checkbox
                name="grantIfExists"
                label="If it has an account already, give that the role"
                hint="Emails are not verified, so make sure that the account is theirs."
              />
            </SecretDialog>
          )
        }
      />
      <SearchForm
        path="/users"
        query={input}
        placeholder="Email or name"
        after={
          <ButtonLink variant="ghost" href={withQuery("/users/offers", { site })}>
            Offered roles
          </ButtonLink>
        }
      />
      <UserTable auth={auth} query={input} {...found} />
    </>
  );
});
