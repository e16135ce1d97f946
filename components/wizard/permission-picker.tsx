import { Flame, SearchX } from "lucide-react";
import { type ReactNode, useDeferredValue, useMemo, useState } from "react";
import { keepPermissions, permissionsIn, resourcesIn, searchResources, servedFirst } from "@/components/catalog/search";
import { Button } from "@/components/ui/button";
import { EmptyState } from "@/components/ui/empty-state";
import { SearchField } from "@/components/ui/search-field";
import { counted, listedBriefly } from "@/components/words/phrases";
import type { PermissionView, ResourceView } from "@/lib/api/pages/catalog-view";
import { CategoryTree } from "./category-tree";
import { appliesTo, boundaryTypesOf } from "./draft";
import { Presets } from "./presets";
import { ResourceRow, type RowContext } from "./resource-row";

const ROWS_SHOWN = 25;
/** With no more matches than this, each shows its details at once. */
const FEW_MATCHES = 6;

function Matches({ resources, ...row }: RowContext & { resources: readonly ResourceView[] }): ReactNode {
  const [all, setAll] = useState(false);
  const explained = permissionsIn(resources).length <= FEW_MATCHES;
  return (
    <ul aria-label="Matching permissions" className="divide-y rounded-lg border">
      {resources.slice(0, all ? undefined : ROWS_SHOWN).map((resource) => (
        <ResourceRow key={`${resource.key} ${resource.name}`} resource={resource} explained={explained} {...row} />
      ))}
      {!all && resources.length > ROWS_SHOWN && (
        <li className="p-3">
          <Button size="small" onClick={() => setAll(true)}>
            Show {resources.length - ROWS_SHOWN} more
          </Button>
        </li>
      )}
    </ul>
  );
}

/** The permissions for one part of the draft. */
export function PermissionPicker(row: RowContext): ReactNode {
  const { part, setting } = row;
  const [text, setText] = useState("");
  const query = useDeferredValue(text.trim());
  // The choices as they were when the filter went on, so that a row does not vanish as it is cleared.
  const [only, setOnly] = useState<readonly string[] | null>(null);

  const types = boundaryTypesOf(part);
  const isOffered = (permission: PermissionView): boolean =>
    part.permissions.includes(permission.name) ||
    appliesTo(
      permission,
      types.filter((type) => setting.facts.admin || !permission.adminOnlyAt.includes(type)),
    );
  const isShown = (permission: PermissionView): boolean =>
    isOffered(permission) && (!only || only.includes(permission.name) || part.permissions.includes(permission.name));

  const found = useMemo(
    () =>
      query
        ? [{ key: "", name: "", resources: searchResources(setting.catalog.categories, query) }]
        : servedFirst(setting.catalog.categories),
    [setting, query],
  );
  const categories = keepPermissions(found, isShown);
  const resources = resourcesIn(categories);
  const elsewhere = query
    ? permissionsIn(resourcesIn(found)).filter((permission) => !appliesTo(permission, types))
    : [];

  return (
    <div className="space-y-3">
      <div className="flex flex-wrap items-center gap-x-4 gap-y-2">
        <SearchField
          label="Search permissions"
          placeholder="Try “retry”, or paste an endpoint"
          value={text}
          onChange={setText}
        />
        <label className="flex min-h-6 items-center gap-2">
          <input
            type="checkbox"
            checked={only !== null}
            onChange={(event) => setOnly(event.target.checked ? part.permissions : null)}
          />{" "}
          Selected only
        </label>
      </div>
      {!query && !only && <Presets {...row} />}
      <p role="status" className="sr-only">
        {query && counted(permissionsIn(resources).length, "match")}
      </p>
      {resources.length === 0 && (
        <div className="rounded-lg border">
          <EmptyState icon={SearchX} title={query ? "No permission matches here" : "Nothing is selected here yet"}>
            {only
              ? "Clear “Selected only” to see the rest."
              : "Try fewer words, or an endpoint such as GET /projects/:id/jobs."}
          </EmptyState>
        </div>
      )}
      {resources.length > 0 &&
        (query || only ? (
          <Matches resources={resources} {...row} />
        ) : (
          <CategoryTree categories={categories} {...row} />
        ))}
      {elsewhere.length > 0 && (
        <p className="text-muted text-xs">
          Also matching, for a boundary that you can add under Access:{" "}
          {listedBriefly(
            elsewhere.map(({ title, boundaries }) => `${title} (${boundaries.join(" or ")})`),
            3,
          )}
          .
        </p>
      )}
      <p className="text-muted text-xs">
        The number on an action counts the operations it unlocks here.{" "}
        <Flame className="inline size-3.5 align-text-bottom text-danger" aria-label="A flame" role="img" /> marks a
        destructive one.
      </p>
    </div>
  );
}
