import { CircleCheck } from "lucide-react";
import { type ReactNode, useEffect, useRef } from "react";

interface Props {
  readonly title: string;
  /** It answers a click whose button is now gone, so it takes the focus. */
  readonly fresh: boolean;
  readonly action?: ReactNode;
  readonly children: ReactNode;
}

export function OutcomeBanner({ title, fresh, action, children }: Props): ReactNode {
  const heading = useRef<HTMLHeadingElement>(null);
  useEffect(() => {
    if (!fresh) return undefined;
    // After a dialog has given the focus back.
    const timer = setTimeout(() => heading.current?.focus());
    return () => clearTimeout(timer);
  }, [fresh]);
  return (
    <div role="status" className="flex flex-wrap items-start gap-x-2.5 gap-y-2 rounded-lg bg-success-soft p-3">
      <CircleCheck className="mt-0.5 text-success" />
      <div className="min-w-0 flex-1 basis-56">
        <h2 ref={heading} tabIndex={-1} className="font-medium">
          {title}
        </h2>
        {children}
      </div>
      {action}
    </div>
  );
}
