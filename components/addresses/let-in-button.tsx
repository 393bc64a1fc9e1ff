"use client";

import type { ReactElement, ReactNode } from "react";
import { letInAction } from "@/app/(dashboard)/addresses/actions";
import { ActionButton } from "@/components/ui/action-button";
import type { ButtonLook } from "@/components/ui/button";

interface LetInButtonProps extends ButtonLook {
  ip: string;
  /** Left out: every site on which the user may clear reports. */
  site?: string;
  children: ReactNode;
}

export function LetInButton({ ip, site, ...button }: LetInButtonProps): ReactElement {
  return (
    <ActionButton
      {...button}
      action={letInAction}
      input={{ ip, site }}
      confirm={{
        title: `Let ${ip} in${site ? ` on ${site}` : ""}?`,
        description:
          "Its own reports are cleared, and it gets a pass for the wider ranges, which stay blocked for everyone else. Its attempts still count.",
        label: "Let in",
        variant: "primary",
      }}
      successMessage={(done) =>
        done.length === 0
          ? `Nothing had to be changed for ${ip}`
          : `${ip} is let in on ${done.map((one) => one.site).join(", ")}`
      }
    />
  );
}
