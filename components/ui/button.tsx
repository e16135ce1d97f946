import { LoaderCircle } from "lucide-react";
import Link from "next/link";
import type { ComponentProps, ReactNode } from "react";

const VARIANTS = {
  primary: "bg-accent text-on-solid hover:bg-accent/90",
  secondary: "border bg-surface shadow-xs hover:bg-sunken",
  quiet: "text-muted hover:bg-sunken hover:text-ink",
  danger: "bg-danger text-on-solid hover:bg-danger/90",
  dangerOutline: "border bg-surface text-danger shadow-xs hover:bg-danger-soft",
};
const SIZES = { normal: "h-9 px-3.5", small: "h-7 px-2 text-xs" };

export interface ButtonLook {
  readonly variant?: keyof typeof VARIANTS;
  readonly size?: keyof typeof SIZES;
  readonly className?: string;
}

export function buttonClass({ variant = "secondary", size = "normal", className = "" }: ButtonLook = {}): string {
  const base =
    "inline-flex shrink-0 items-center justify-center gap-1.5 whitespace-nowrap rounded-lg font-medium disabled:opacity-50";
  return `${base} ${VARIANTS[variant]} ${SIZES[size]} ${className}`;
}

type ButtonProps = ButtonLook & ComponentProps<"button"> & { readonly busy?: boolean };

/** While `busy` it keeps the focus, which a disabled button would lose; the caller ignores further presses. */
export function Button({ variant, size, className, busy, children, ...props }: ButtonProps): ReactNode {
  return (
    <button type="button" aria-disabled={busy} className={buttonClass({ variant, size, className })} {...props}>
      {busy && <LoaderCircle className="motion-safe:animate-spin" />}
      {children}
    </button>
  );
}

export function ButtonLink({
  variant,
  size,
  className,
  ...props
}: ButtonLook & ComponentProps<typeof Link>): ReactNode {
  return <Link className={buttonClass({ variant, size, className })} {...props} />;
}
