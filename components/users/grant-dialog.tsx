"use client";

import type { ReactElement, ReactNode } from "react";
import { grantRoleAction } from "@/app/(dashboard)/users/actions";
import { Button } from "@/components/ui/button";
import { FormDialog } from "@/components/ui/form-dialog";

const MESSAGES = { granted: "Role granted", offered: "Role offered. It holds once they accept it." };

export function GrantDialog({ id, children }: { id: string; children: ReactNode }): ReactElement {
  return (
    <FormDialog
      trigger={<Button size="sm">Grant a role</Button>}
      title="Grant a role"
      action={grantRoleAction}
      values={{ id }}
      submitLabel="Grant"
      successMessage={(given) => MESSAGES[given]}
    >
      {children}
    </FormDialog>
  );
}
