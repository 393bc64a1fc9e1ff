import clsx from "clsx";
import type { ComponentProps, ReactElement } from "react";
import { toneClass, type Tone } from "./tone";

export function Badge({
  tone = "neutral",
  className,
  ...props
}: ComponentProps<"span"> & { tone?: Tone }): ReactElement {
  return (
    <span
      {...props}
      className={clsx(
        "inline-flex items-center gap-1 rounded-md px-1.5 py-0.5 font-sans text-xs font-medium tracking-normal whitespace-nowrap [&_svg]:size-3",
        toneClass[tone],
        className,
      )}
    />
  );
}
