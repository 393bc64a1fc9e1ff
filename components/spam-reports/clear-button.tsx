"use client";

import type { ReactElement, ReactNode } from "react";
import { clearReportsAction, restoreReportsAction } from "@/app/(dashboard)/spam-reports/actions";
import { ActionButton } from "@/components/ui/action-button";
import type { ButtonLook } from "@/components/ui/button";

interface ClearButtonProps extends ButtonLook {
  ids: string[];
  /** What the confirmation calls them: an address, or a count. */
  name: string;
  undoable: boolean;
  onSuccess?: () => void;
  children: ReactNode;
}

export function ClearButton({ ids, name, undoable, ...button }: ClearButtonProps): ReactElement {
  const noun = ids.length === 1 ? "report" : "reports";
  return (
    <ActionButton
      {...button}
      action={clearReportsAction}
      input={{ ids }}
      confirm={{
        title: `Clear ${name}?`,
        description:
          "The block ends at once and the attempts are forgotten. It stays in the list as cleared.",
        label: `Clear ${noun}`,
        variant: "primary",
      }}
      successMessage={`Cleared ${ids.length} ${noun}`}
      undoAction={undoable ? restoreReportsAction : undefined}
    />
  );
}
