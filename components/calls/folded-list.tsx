import { type ReactNode, useState } from "react";

interface Props<T> {
  readonly items: readonly T[];
  readonly shown: number;
  readonly className?: string;
  readonly children: (item: T) => ReactNode;
}

/** The first few, and the rest on request. */
export function FoldedList<T>({ items, shown, className = "space-y-1.5", children }: Props<T>): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const folds = items.length > shown + 1;
  return (
    <ul className={className}>
      {(folds && !isOpen ? items.slice(0, shown) : items).map((item, i) => (
        <li key={i}>{children(item)}</li>
      ))}
      {folds && (
        <li>
          <button
            type="button"
            className="link min-h-6 text-xs"
            aria-expanded={isOpen}
            onClick={() => setOpen(!isOpen)}
          >
            {isOpen ? "Show fewer" : `Show ${(items.length - shown).toLocaleString("en")} more`}
          </button>
        </li>
      )}
    </ul>
  );
}
