import clsx from "clsx";
import Link from "next/link";
import type { ReactElement } from "react";
import { LoadingBar } from "@/components/ui/loading-bar";
import { type Target, TARGET_NAMES, TARGETS } from "@/lib/connect/targets";
import { connectHref } from "./connect-href";

export function TargetChoice({ site, chosen }: { site: string; chosen: Target }): ReactElement {
  return (
    <nav aria-label="What to connect" className="grid grid-cols-2 gap-2 sm:grid-cols-3">
      {TARGET_NAMES.map((target) => (
        <Link
          key={target}
          href={connectHref(site, target)}
          scroll={false}
          aria-current={target === chosen ? "true" : undefined}
          className={clsx(
            "rounded-lg border bg-surface px-3 py-2.5 shadow-xs",
            target === chosen ? "border-accent ring-1 ring-accent" : "hover:bg-subtle",
          )}
        >
          <span className="block font-medium">{TARGETS[target].label}</span>
          <span className="block text-xs text-muted">{TARGETS[target].about}</span>
          <LoadingBar />
        </Link>
      ))}
    </nav>
  );
}
