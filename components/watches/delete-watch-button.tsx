"use client";

import { useRouter } from "next/navigation";
import type { ReactElement } from "react";
import { deleteWatchAction } from "@/app/(dashboard)/watches/actions";
import { ActionButton } from "@/components/ui/action-button";
import { watchesHref } from "./describe-watch";

export function DeleteWatchButton({ site, name }: { site: string; name: string }): ReactElement {
  const router = useRouter();
  return (
    <ActionButton
      action={deleteWatchAction}
      input={{ site, name }}
      confirm={{
        title: `Delete the watch ${name}?`,
        description:
          "Its reports stay and go on blocking. Counting an attempt on it becomes an error, so first take it out of your application and your proxy.",
        label: "Delete watch",
      }}
      successMessage="Watch deleted"
      onSuccess={() => router.replace(watchesHref(site))}
    >
      Delete
    </ActionButton>
  );
}
