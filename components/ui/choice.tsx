import { type ComponentProps, type ReactNode, useId } from "react";

interface Props extends Omit<ComponentProps<"input">, "children"> {
  readonly type: "radio" | "checkbox";
  readonly label: ReactNode;
  readonly hint?: string;
}

/** A radio button or checkbox as a card. */
export function Choice({ label, hint, ...input }: Props): ReactNode {
  const id = useId();
  return (
    <label className="flex items-start gap-2.5 rounded-lg border px-3 py-2.5 hover:border-edge has-checked:border-accent has-checked:bg-accent-soft">
      <input className="mt-0.5" aria-labelledby={id} aria-describedby={hint && `${id}-hint`} {...input} />
      <span className="min-w-0">
        <span id={id} className="block font-medium">
          {label}
        </span>
        {hint && (
          <span id={`${id}-hint`} className="mt-0.5 block text-muted text-xs">
            {hint}
          </span>
        )}
      </span>
    </label>
  );
}
