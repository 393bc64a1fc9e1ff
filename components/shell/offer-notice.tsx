"use client";

import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactElement } from "react";
import { Alert } from "@/components/ui/alert";

export function OfferNotice(): ReactElement | null {
  if (usePathname() === "/offers") return null;
  return (
    <Alert>
      You have been offered a role.{" "}
      <Link href="/offers" className="font-medium underline">
        Accept or decline it
      </Link>
      .
    </Alert>
  );
}
