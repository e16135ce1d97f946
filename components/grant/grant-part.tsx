import { Globe, Server, User } from "lucide-react";
import type { ReactNode } from "react";
import { DestructiveBadge } from "@/components/catalog/destructive-badge";
import { Badge } from "@/components/ui/badge";
import { MachineName } from "@/components/ui/copy-button";
import { counted } from "@/components/words/phrases";
import type { HeldPermission, PartView } from "@/lib/api/pages/token-view";
import { PlaceName } from "./place-name";
import { accessTitle } from "./words";

const ICONS = { personal_projects: User, all_memberships: Globe, user: User, instance: Server };
const PLACES_SHOWN = 8;

function Where({ part: { access, places, hiddenPlaces, ofBot } }: { part: PartView }): ReactNode {
  if (access !== "selected_memberships") {
    const Icon = ICONS[access];
    return (
      <p className="flex items-center gap-1.5 font-medium">
        <Icon className="text-muted" /> {accessTitle(access, ofBot)}
      </p>
    );
  }
  const list = (some: PartView["places"]): ReactNode => (
    <ul className="space-y-1">
      {some.map((place) => (
        <li key={place.id} className="flex">
          <PlaceName place={place} />
        </li>
      ))}
    </ul>
  );
  return (
    <>
      {list(places.slice(0, PLACES_SHOWN))}
      {places.length > PLACES_SHOWN && (
        <details>
          <summary className="min-h-6 cursor-pointer text-muted">{places.length - PLACES_SHOWN} more</summary>
          {list(places.slice(PLACES_SHOWN))}
        </details>
      )}
      {hiddenPlaces > 0 && (
        <p className="text-muted">
          {counted(hiddenPlaces, "place")} that you can no longer see, so the token cannot either
        </p>
      )}
    </>
  );
}

interface Props {
  readonly part: PartView;
  readonly noteOn?: (permission: HeldPermission) => ReactNode;
  readonly belowPlaces?: ReactNode;
  readonly belowPermissions?: ReactNode;
}

/** Some places, beside what a token holds there. */
export function GrantPart({ part, noteOn, belowPlaces, belowPermissions }: Props): ReactNode {
  return (
    <div className="grid gap-x-6 gap-y-3 p-4 sm:grid-cols-[minmax(0,2fr)_minmax(0,3fr)]">
      <div className="min-w-0 space-y-1 pt-0.5">
        <Where part={part} />
        {belowPlaces}
      </div>
      <div className="min-w-0 space-y-1">
        <ul className="space-y-0.5">
          {part.permissions.map((permission) => (
            <li key={permission.name} className="flex flex-wrap items-center gap-x-2">
              {permission.title}
              <MachineName name={permission.name} />
              {permission.destructive && <DestructiveBadge />}
              {permission.standing === "deprecated" && <Badge tone="warning">Deprecated, still works</Badge>}
              {permission.standing === "vanished" && (
                <Badge tone="warning">Gone from the catalog, grants nothing</Badge>
              )}
              {noteOn?.(permission)}
            </li>
          ))}
        </ul>
        {belowPermissions}
      </div>
    </div>
  );
}
