import type { Metadata } from "next";
import { page } from "@/app/_guards/dashboard";
import { RoleFields } from "@/components/access/role-fields";
import { SecretDialog } from "@/components/access/secret-dialog";
import { KeyTable } from "@/components/keys/key-table";
import { Field } from "@/components/ui/field";
import { Input } from "@/components/ui/input";
import { PageHeader } from "@/components/ui/page-header";
import { Pager, pageLinks } from "@/components/ui/pager";
import { nameCursor } from "@/lib/config/cursors";
import { pageOfKeys } from "@/lib/identity/keys/manage-keys";
import { choicesFor } from "@/lib/identity/roles/list-roles";
import { siteInput } from "@/lib/sites/list-sites";
import { createKeyAction } from "./actions";

export const metadata: Metadata = { title: "API keys" };

export default page("apiKey.list", { input: siteInput.extend(nameCursor.shape) }, async (auth, input) => {
  const [keys, choices] = await Promise.all([
    pageOfKeys(auth, input.cursor),
    choicesFor(auth, "apiKey.create"),
  ]);
  return (
    <>
      <PageHeader
        title="API keys"
        description="An application or a reverse proxy sends its key as Authorization: Bearer."
        actions={
          choices.roles.options.length > 0 && (
            <SecretDialog
              title="New key"
              button={{ variant: "primary" }}
              action={createKeyAction}
              submitLabel="Create key"
              kind="key"
              advice="Copy the key now. Only its hash is kept, so it cannot be shown again."
            >
              <Field name="name" label="Name">
                <Input required maxLength={100} placeholder="What will use it" />
              </Field>
              <RoleFields {...choices} role="client" site={input.site} />
              <Field
                name="expiresIn"
                label="Expires in"
                hint="Such as 90d. Leave it empty for a key that lasts."
              >
                <Input />
              </Field>
            </SecretDialog>
          )
        }
      />
      <KeyTable auth={auth} keys={keys.data}>
        <Pager {...pageLinks("/keys", input, keys)} />
      </KeyTable>
    </>
  );
});
