"use client";

import { useRouter } from "next/navigation";
import type { ReactElement, ReactNode } from "react";
import { clearReportsAction, restoreReportsAction } from "@/app/(dashboard)/spam-reports/actions";
import { clearedText, stillBlockedToast } from "@/components/addresses/still-blocked-toast";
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
  const router = useRouter();
  const noun = ids.length === 1 ? "report" : "reports";
  return (
    <ActionButton
      {...button}
      action={clearReportsAction}
      input={{ ids }}
      confirm={{
        title: `Clear ${name}?`,
        description:
          "Its block ends at once and the attempts are forgotten. It stays in the list as cleared.",
        label: `Clear ${noun}`,
        variant: "primary",
      }}
      successMessage={clearedText}
      toastOptions={({ stillBlocked }) => stillBlockedToast(stillBlocked, () => router.refresh())}
      undoAction={undoable ? restoreReportsAction : undefined}
    />
  );
}
