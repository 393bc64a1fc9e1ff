"use client";

import clsx from "clsx";
import { ChevronDown } from "lucide-react";
import { use, type ComponentProps, type ReactElement } from "react";
import { controlClass } from "./control-class";
import { ControlContext } from "./field";

/** A native select with `<option>` children. `className` goes on its wrapper, to set the width. */
export function Select({ className, ...props }: ComponentProps<"select">): ReactElement {
  return (
    <span className={clsx("relative block min-w-0", className)}>
      <select
        {...use(ControlContext)}
        {...props}
        className={clsx(controlClass, "h-8 appearance-none truncate pr-8")}
      />
      <ChevronDown className="pointer-events-none absolute top-2 right-2 size-4 text-muted" aria-hidden />
    </span>
  );
}
