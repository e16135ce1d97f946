import type { ReactNode } from "react";
import { MachineName } from "@/components/ui/copy-button";

export function ExternalId({ id }: { id?: string | null }): ReactNode {
  return (
    id && (
      <p className="flex flex-wrap items-center gap-x-1 text-muted text-xs">
        External id <MachineName name={id} />
      </p>
    )
  );
}
