import clsx from "clsx";
import { LoaderCircle } from "lucide-react";
import Link from "next/link";
import type { ComponentProps, ReactElement } from "react";
import { ReasonTip } from "./reason-tip";
import { LoadingBar } from "./loading-bar";

const variants = {
  primary: "border-transparent bg-accent-solid text-on-solid shadow-xs hover:brightness-95",
  secondary: "bg-surface text-ink shadow-xs hover:bg-subtle",
  ghost: "border-transparent text-muted hover:bg-subtle hover:text-ink",
  danger: "border-transparent bg-danger-solid text-on-solid shadow-xs hover:brightness-95",
};

const sizes = {
  sm: "h-7 gap-1.5 px-2.5 text-xs [&_svg]:size-3.5",
  md: "h-8 gap-1.5 px-3 text-sm [&_svg]:size-4",
  lg: "h-10 gap-2 px-4 text-sm [&_svg]:size-4",
  /** A lone icon; give the button an `aria-label`. */
  icon: "size-8 [&_svg]:size-4",
};

export interface ButtonLook {
  variant?: keyof typeof variants;
  size?: keyof typeof sizes;
  className?: string;
}

export interface ButtonProps extends ComponentProps<"button">, ButtonLook {
  pending?: boolean;
  /** Why the button may not be used. Giving one disables it, unless `disabled` is false. */
  reason?: string;
}

/** For elements that must look like a button and cannot be one, such as a plain download link. */
function buttonClass({ variant = "secondary", size = "md", className }: ButtonLook = {}): string {
  return clsx(
    "inline-flex shrink-0 items-center justify-center rounded-md border font-medium whitespace-nowrap [&_svg]:shrink-0",
    "disabled:cursor-not-allowed disabled:opacity-55 aria-disabled:cursor-not-allowed aria-disabled:opacity-55",
    variants[variant],
    sizes[size],
    className,
  );
}

export function Button({
  variant,
  size,
  className,
  pending = false,
  reason,
  disabled = Boolean(reason),
  type = "button",
  onClick,
  children,
  ...props
}: ButtonProps): ReactElement {
  const explanation = disabled ? reason : undefined;
  // A natively disabled button drops the focus and cannot be reached to hear why it is off.
  const inert = pending || Boolean(explanation);
  const button = (
    <button
      {...props}
      type={inert ? "button" : type}
      onClick={inert ? undefined : onClick}
      disabled={disabled && !inert}
      aria-disabled={inert || undefined}
      aria-busy={pending || undefined}
      className={buttonClass({ variant, size, className: clsx(pending && "[&>svg~svg]:hidden", className) })}
    >
      {pending && <LoaderCircle className="motion-safe:animate-spin" aria-hidden />}
      {children}
    </button>
  );
  return explanation ? <ReasonTip reason={explanation}>{button}</ReasonTip> : button;
}

export function ButtonLink({
  variant,
  size,
  className,
  ...props
}: ComponentProps<typeof Link> & ButtonLook): ReactElement {
  return (
    <Link {...props} className={buttonClass({ variant, size, className })}>
      {props.children}
      <LoadingBar />
    </Link>
  );
}
