"use client";

import clsx from "clsx";
import { use, type ComponentProps, type ReactElement } from "react";
import { controlClass } from "./control-class";
import { ControlContext } from "./field";

export function Textarea({ className, ...props }: ComponentProps<"textarea">): ReactElement {
  return (
    <textarea
      rows={3}
      {...use(ControlContext)}
      {...props}
      className={clsx(controlClass, "py-1.5", className)}
    />
  );
}
