import clsx from "clsx";
import { Fragment, type ReactElement } from "react";

/** An address or range. A long IPv6 one wraps after a colon, never inside a group. */
export function Address({ children, className }: { children: string; className?: string }): ReactElement {
  return (
    <span translate="no" className={clsx("font-mono text-[0.93em]", className)}>
      {children.split(/(?<=:)(?!:)/).map((group, index) => (
        <Fragment key={index}>
          {index > 0 && <wbr />}
          {group}
        </Fragment>
      ))}
    </span>
  );
}
