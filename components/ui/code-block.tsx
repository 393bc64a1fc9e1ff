import clsx from "clsx";
import type { ReactElement } from "react";
import { CopyButton } from "./copy-button";

export interface CodeBlockProps {
  children: string;
  /** Names the copy button, such as "Copy the key". */
  copyLabel?: string;
  className?: string;
}

export function CodeBlock({ children, copyLabel, className }: CodeBlockProps): ReactElement {
  return (
    <div className={clsx("flex min-w-0 items-start rounded-md border bg-canvas p-1 text-left", className)}>
      <pre className="min-w-0 flex-1 px-2 py-1.5 text-xs/5 wrap-anywhere whitespace-pre-wrap text-ink">
        <code>{children}</code>
      </pre>
      <CopyButton text={children} label={copyLabel} />
    </div>
  );
}
