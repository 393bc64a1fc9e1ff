"use client";

import { useRouter } from "next/navigation";
import type { ReactElement } from "react";
import { testWebhookAction } from "@/app/(dashboard)/webhooks/actions";
import { ActionButton } from "@/components/ui/action-button";
import type { Action } from "@/components/ui/call-action";

export function TestButton({ id, size }: { id: number; size?: "sm" }): ReactElement {
  const router = useRouter();
  // A test that fails is in the log too, and the button refreshes the page only after one that arrives.
  const test: Action<{ id: number }, unknown> = (input) =>
    testWebhookAction(input).finally(() => router.refresh());
  return (
    <ActionButton size={size} action={test} input={{ id }} successMessage="The test arrived">
      Send a test
    </ActionButton>
  );
}
