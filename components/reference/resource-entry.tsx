import type { ReactNode } from "react";
import { PermissionDetails } from "@/components/catalog/permission-details";
import { lowestRole } from "@/components/grant/roles";
import { say } from "@/components/words/say";
import type { CatalogView, PermissionView, ResourceView } from "@/lib/api/pages/catalog-view";

type Roles = CatalogView["roles"];

function Facts({ permission, roles }: { permission: PermissionView; roles: Roles }): ReactNode {
  const facts = {
    Boundaries: say(permission.boundaries.join(", ")),
    "Lowest role": lowestRole(roles, [...permission.accessLevels.project, ...permission.accessLevels.group]),
    Raw: permission.raw.join(", "),
  };
  return (
    <dl className="flex flex-wrap gap-x-4 gap-y-0.5 text-xs">
      {Object.entries(facts)
        .filter(([, value]) => value)
        .map(([term, value]) => (
          <div key={term} className="flex gap-1.5">
            <dt className="shrink-0 text-muted">{term}</dt>
            <dd>{value}</dd>
          </div>
        ))}
    </dl>
  );
}

export function ResourceEntry({ resource, roles }: { resource: ResourceView; roles: Roles }): ReactNode {
  return (
    <div className="grid gap-x-6 gap-y-3 p-4 md:grid-cols-[13rem_minmax(0,1fr)]">
      <div>
        <h3 className="font-semibold">{resource.name}</h3>
        <p className="mt-0.5 text-muted text-xs">{resource.description}</p>
      </div>
      <div className="space-y-5">
        {resource.permissions.map((permission) => (
          <PermissionDetails key={permission.name} permission={permission} operations={permission.operations}>
            <Facts permission={permission} roles={roles} />
          </PermissionDetails>
        ))}
      </div>
    </div>
  );
}
