import type { ReactNode } from "react";

interface Props {
  readonly isChanged: boolean;
  readonly status: ReactNode;
  readonly children: ReactNode;
}

/** The foot of a long form. It stays in view while there is something to save. */
export function SaveBar({ isChanged, status, children }: Props): ReactNode {
  return (
    <div
      className={`flex items-center justify-end gap-x-3 ${isChanged ? "card sticky bottom-2 border-edge p-3 pl-4 shadow-lg" : ""}`}
    >
      <p role="status" className={`text-muted ${isChanged ? "min-w-0 flex-1" : ""}`}>
        {status}
      </p>
      {children}
    </div>
  );
}
