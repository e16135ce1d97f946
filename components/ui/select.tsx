import type { ReactNode } from "react";

interface Props<T extends string> {
  readonly label: string;
  readonly options: Readonly<Record<T, string>>;
  readonly value: T;
  readonly onChange: (value: T) => void;
}

export function Select<T extends string>({ label, options, value, onChange }: Props<T>): ReactNode {
  return (
    <select
      aria-label={label}
      className="control w-auto max-sm:flex-1 max-sm:basis-36"
      value={value}
      onChange={(event) => onChange(event.target.value as T)}
    >
      {Object.entries<string>(options).map(([key, text]) => (
        <option key={key} value={key}>
          {text}
        </option>
      ))}
    </select>
  );
}
