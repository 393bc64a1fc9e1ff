"use client";

import { LogOut } from "lucide-react";
import { signOut } from "next-auth/react";
import Link from "next/link";
import type { ReactElement } from "react";
import { Button } from "@/components/ui/button";

export function AccountMenu({ label, signedIn }: { label: string; signedIn: boolean }): ReactElement {
  return (
    <div className="flex items-center justify-between gap-2">
      <Link
        href="/account"
        className="truncate rounded-sm text-muted hover:text-ink hover:underline"
        title={`Your account: ${label}`}
      >
        {label}
      </Link>
      {signedIn && (
        <Button
          variant="ghost"
          size="sm"
          aria-label="Sign out"
          title="Sign out"
          onClick={() => void signOut({ callbackUrl: "/sign-in" })}
        >
          <LogOut />
        </Button>
      )}
    </div>
  );
}
