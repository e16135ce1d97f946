import type { ReactNode } from "react";
import { MachineName } from "@/components/ui/copy-button";
import type { PermissionView } from "@/lib/api/pages/catalog-view";
import type { OperationView } from "@/lib/api/pages/operation-view";
import { DestructiveBadge } from "./destructive-badge";
import { OperationList } from "./operation-list";

interface Props {
  readonly permission: PermissionView;
  readonly operations: readonly OperationView[];
  readonly children?: ReactNode;
}

export function PermissionDetails({ permission, operations, children }: Props): ReactNode {
  return (
    <div className="space-y-1.5">
      <div className="flex flex-wrap items-center gap-x-2">
        <span className="font-medium">{permission.title}</span>
        <MachineName name={permission.name} />
        {permission.destructive && <DestructiveBadge />}
      </div>
      <p className="text-muted">{permission.description}</p>
      {children}
      {operations.length > 0 ? (
        <OperationList operations={operations} />
      ) : (
        <p className="text-muted text-xs italic">Unlocks no operation here.</p>
      )}
    </div>
  );
}
