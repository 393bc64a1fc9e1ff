"use client";

import clsx from "clsx";
import { use, type ComponentProps, type ReactElement } from "react";
import { controlClass } from "./control-class";
import { ControlContext } from "./field";

const fileButton = "file:mr-3 file:h-full file:cursor-pointer file:font-medium file:text-accent";

export function Input({ className, ...props }: ComponentProps<"input">): ReactElement {
  return (
    <input {...use(ControlContext)} {...props} className={clsx(controlClass, fileButton, "h-8", className)} />
  );
}
