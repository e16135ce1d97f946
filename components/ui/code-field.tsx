import { type ReactNode, useId } from "react";

interface Props {
  readonly label: string;
  readonly optional?: boolean;
  readonly rows: number;
  readonly placeholder?: string;
  readonly value: string;
  readonly onChange: (value: string) => void;
}

export function CodeField({ label, optional, onChange, ...area }: Props): ReactNode {
  const id = useId();
  return (
    <div>
      <label htmlFor={id} className="mb-1.5 block font-medium">
        {label} {optional && <span className="font-normal text-muted">(optional)</span>}
      </label>
      <textarea
        id={id}
        className="control block h-auto py-2 font-mono text-xs"
        spellCheck={false}
        autoCapitalize="none"
        autoComplete="off"
        onChange={(event) => onChange(event.target.value)}
        {...area}
      />
    </div>
  );
}
