import { currentNames } from "@/lib/catalog/renames";
import type { Catalog } from "@/lib/catalog/types";
import { toId } from "@/lib/db/columns";
import type { Database } from "@/lib/db/database";
import { findPlaces, type Place } from "@/lib/directory/places";
import { AppError } from "@/lib/errors/app-error";
import { isAwayFromHome, isVisible } from "@/lib/policy/roles";
import { boundaryTypesWithin } from "@/lib/policy/scopes";
import type { Access, Person, PlaceType, Scope } from "@/lib/policy/types";
import type { PlacedScope } from "@/lib/policy/within";
import { MAX_SCOPES } from "./limits";
import type { ScopeRequest } from "./request";

interface PlaceReference {
  readonly type: PlaceType;
  readonly id: number;
}

export const refuse = (field: string, problem: string): AppError =>
  new AppError("unprocessable", `${field} ${problem}`, { field });

function referencesOf(scope: ScopeRequest, field: string): PlaceReference[] {
  const of = (type: PlaceType, many: readonly number[] = [], one?: number): PlaceReference[] =>
    [...new Set(one === undefined ? many : [...many, one])].map((id) => ({ type, id }));
  const references = [
    ...of("project", scope.project_ids, scope.project_id),
    ...of("group", scope.group_ids, scope.group_id),
  ];
  if (scope.access === "selected_memberships" && references.length === 0) {
    throw refuse(field, "needs project_ids or group_ids, because its access is selected_memberships");
  }
  if (scope.access !== "selected_memberships" && references.length > 0) {
    throw refuse(field, `has project or group ids, which would not limit ${scope.access}; use selected_memberships`);
  }
  return references;
}

function checkPermission(
  catalog: Catalog,
  name: string,
  access: Access,
  placeType: PlaceType | undefined,
  field: string,
): void {
  const bundle = catalog.assignable.get(name);
  const successors = currentNames(catalog, [name]);
  if (!successors.includes(name)) {
    const state = bundle ? "is deprecated" : "was renamed";
    throw refuse(field, `has ${name}, which ${state}; ask for ${successors.join(" and ")} instead`);
  }
  if (!bundle) {
    const holder = catalog.bundlesByRaw.get(name)?.find((candidate) => candidate.offered);
    throw refuse(
      field,
      holder
        ? `has ${name}, a raw permission; ask for ${holder.name}, which holds it`
        : `has an unknown permission: ${name}`,
    );
  }
  if (!bundle.offered)
    throw refuse(field, `has ${name}, which is ${bundle.deprecated ? "deprecated" : "not available to tokens"}`);
  if (!boundaryTypesWithin(access, placeType).some((type) => bundle.boundaries.includes(type))) {
    const target = placeType ? `a ${placeType}` : `access ${access}`;
    throw refuse(
      field,
      `has ${name}, which does not apply to ${target}; its boundaries are: ${bundle.boundaries.join(", ")}`,
    );
  }
}

/** A client that read a token before a migration reached it sends back the names from before. */
function isHeld(catalog: Catalog, held: readonly string[], name: string): boolean {
  return (
    held.includes(name) ||
    currentNames(catalog, [name]).every((each) => held.includes(each)) ||
    catalog.renames.some(
      ({ from, to, reversed, retired }) => reversed && !retired && to.includes(name) && held.includes(from),
    )
  );
}

/** One scope a place, in the order given, each with its permissions sorted. Nothing is dropped silently. */
export async function resolveScopes(
  db: Database,
  catalog: Catalog,
  owner: Person,
  requested: readonly ScopeRequest[],
  held: readonly Scope[],
): Promise<PlacedScope[]> {
  const entries = requested.map((scope, i) => ({
    scope,
    field: `granular_scopes[${i}]`,
    references: referencesOf(scope, `granular_scopes[${i}]`),
  }));
  const targets = new Set(
    entries.flatMap(({ scope, references }) =>
      references.length > 0 ? references.map(({ id }) => String(id)) : scope.access,
    ),
  );
  if (targets.size > MAX_SCOPES)
    throw refuse("granular_scopes", `names too many places (maximum is ${MAX_SCOPES} scopes a token)`);

  const stored = await findPlaces(
    db,
    owner.id,
    [...targets].flatMap((target) => toId(target) ?? []),
  );
  const visible = new Map(
    stored
      .filter((place) => isVisible(owner, place) && !isAwayFromHome(owner, place))
      .map((place) => [place.id, place]),
  );
  const placeFor = ({ type, id }: PlaceReference, field: string): Place => {
    const place = visible.get(id);
    if (place?.type === type) return place;
    throw new AppError(
      "not_found",
      `404 Not Found - ${field}.${type}_ids has ${id}, which is no ${type} that the token's owner can see${owner.botPlaceType ? ` inside its ${owner.botPlaceType}` : ""}`,
      { field: `${field}.${type}_ids` },
    );
  };

  const heldAt = new Map(held.map((scope) => [scope.placeId ?? scope.access, scope.permissions]));
  const merged = new Map<string | number, { access: Access; place: Place | null; names: Set<string> }>();
  for (const { scope, field, references } of entries) {
    const { access } = scope;
    const names = [...new Set(scope.permissions)];
    const named = references.length > 0 ? references.map((reference) => placeFor(reference, field)) : [null];
    if (owner.botPlaceId !== null && (access === "personal_projects" || access === "instance"))
      throw refuse(field, `has the access ${access}, which a group or project token cannot have`);
    // What an edited token holds there already may stay, even if it is deprecated.
    const isKept = (name: string): boolean =>
      named.every((place) => isHeld(catalog, heldAt.get(place?.id ?? access) ?? [], name));
    for (const type of new Set(named.map((place) => place?.type))) {
      for (const name of names.filter((each) => !isKept(each)))
        checkPermission(catalog, name, access, type, `${field}.permissions`);
    }
    for (const place of named) {
      const key = place?.id ?? access;
      const entry = merged.get(key) ?? { access, place, names: new Set() };
      // What it holds under an old name is the migration's to change, together with its approvals and reviews.
      for (const name of names)
        for (const each of heldAt.get(key)?.includes(name) ? [name] : currentNames(catalog, [name]))
          entry.names.add(each);
      merged.set(key, entry);
    }
  }
  return [...merged.values()].map(({ access, place, names }) => ({
    access,
    placeId: place?.id ?? null,
    place,
    permissions: [...names].sort(),
  }));
}
