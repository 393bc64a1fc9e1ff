/*
 * <Card flush>
 *   <Table label="Watches">
 *     <TableHead>
 *       <HeaderCell>Name</HeaderCell>
 *       <HeaderCell hideBelow="md" align="right">Limit</HeaderCell>
 *     </TableHead>
 *     <TableBody>
 *       <Row><Cell>default</Cell><Cell hideBelow="md" align="right">10</Cell></Row>
 *     </TableBody>
 *   </Table>
 * </Card>
 */
import clsx from "clsx";
import { ArrowDown, ArrowUp, ChevronsUpDown } from "lucide-react";
import Link from "next/link";
import type { ComponentProps, ReactElement, ReactNode } from "react";
import { LoadingBar } from "./loading-bar";

const hidden = { sm: "max-sm:hidden", md: "max-md:hidden", lg: "max-lg:hidden", xl: "max-xl:hidden" };
const aligned = { left: "text-left", center: "text-center", right: "text-right" };

interface Column {
  /** Hides the cell on screens narrower than this; give the same to the column's header and cells. */
  hideBelow?: keyof typeof hidden;
  align?: keyof typeof aligned;
  className?: string;
}

function columnClass({ hideBelow, align = "left", className }: Column): string {
  return clsx(
    "px-2 py-2 first:pl-4 last:pr-4 sm:px-3",
    aligned[align],
    hideBelow && hidden[hideBelow],
    className,
  );
}

/** A table too wide for the screen scrolls inside its own focusable region, never the page. */
export function Table({
  label,
  className,
  ...props
}: ComponentProps<"table"> & { label: string }): ReactElement {
  return (
    <div
      role="region"
      aria-label={label}
      tabIndex={0}
      className="relative overflow-x-auto focus-visible:-outline-offset-2"
    >
      <table aria-label={label} {...props} className={clsx("w-full", className)} />
    </div>
  );
}

/** Renders the header row itself: its children are header cells. */
export function TableHead({ children }: { children: ReactNode }): ReactElement {
  return (
    <thead className="border-b text-xs text-muted">
      <tr>{children}</tr>
    </thead>
  );
}

export function TableBody({ className, ...props }: ComponentProps<"tbody">): ReactElement {
  return <tbody {...props} className={clsx("divide-y", className)} />;
}

export function Row({ className, ...props }: ComponentProps<"tr">): ReactElement {
  return <tr {...props} className={clsx("h-11 hover:bg-subtle/50", className)} />;
}

type HeaderCellProps = Omit<ComponentProps<"th">, "align"> & Column;

export function HeaderCell({ hideBelow, align, className, ...props }: HeaderCellProps): ReactElement {
  const look = clsx("font-medium whitespace-nowrap", className);
  return <th scope="col" {...props} className={columnClass({ hideBelow, align, className: look })} />;
}

export function Cell({
  hideBelow,
  align,
  className,
  ...props
}: Omit<ComponentProps<"td">, "align"> & Column): ReactElement {
  return <td {...props} className={columnClass({ hideBelow, align, className })} />;
}

const sorting = {
  asc: { Icon: ArrowUp, aria: "ascending" },
  desc: { Icon: ArrowDown, aria: "descending" },
  none: { Icon: ChevronsUpDown, aria: undefined },
} as const;

/** `direction` is how the list is sorted by this column now, if it is; `href` leads to the next order. */
export function SortableHeaderCell({
  href,
  direction,
  children,
  ...props
}: HeaderCellProps & { href: string; direction?: "asc" | "desc" }): ReactElement {
  const { Icon, aria } = sorting[direction ?? "none"];
  return (
    <HeaderCell {...props} aria-sort={aria}>
      <Link
        href={href}
        scroll={false}
        className={clsx("inline-flex items-center gap-1 rounded-sm hover:text-ink", direction && "text-ink")}
      >
        {children}
        <Icon className="size-3" aria-hidden />
        <LoadingBar />
      </Link>
    </HeaderCell>
  );
}
