import type { Catalog } from "@/lib/catalog/types";
import { toId } from "@/lib/db/columns";
import type { Database } from "@/lib/db/database";
import { findPlaces, type Place } from "@/lib/directory/places";
import { AppError } from "@/lib/errors/app-error";
import { isVisible } from "@/lib/policy/roles";
import { boundaryTypesWithin } from "@/lib/policy/scopes";
import type { Access, Person, PlaceType } from "@/lib/policy/types";
import type { PlacedScope, RequestedGrant } from "@/lib/policy/within";
import { MAX_SCOPES } from "./limits";
import type { ScopeRequest, TokenRequest } from "./request";

interface PlaceReference {
  readonly type: PlaceType;
  readonly id: number;
}

const refuse = (field: string, problem: string): AppError =>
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

/** One scope a place, in the order given, each with its permissions sorted. Nothing is dropped silently. */
async function resolveScopes(
  db: Database,
  catalog: Catalog,
  owner: Person,
  requested: readonly ScopeRequest[],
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
  const visible = new Map(stored.filter((place) => isVisible(owner, place)).map((place) => [place.id, place]));
  const placeFor = ({ type, id }: PlaceReference, field: string): Place => {
    const place = visible.get(id);
    if (place?.type === type) return place;
    throw new AppError(
      "not_found",
      `404 Not Found - ${field}.${type}_ids has ${id}, which is no ${type} that the token's owner can see`,
      { field: `${field}.${type}_ids` },
    );
  };

  const merged = new Map<string | number, { access: Access; place: Place | null; names: Set<string> }>();
  for (const { scope, field, references } of entries) {
    const { access } = scope;
    const names = [...new Set(scope.permissions)];
    const named = references.length > 0 ? references.map((reference) => placeFor(reference, field)) : [null];
    for (const type of new Set(named.map((place) => place?.type))) {
      for (const name of names) checkPermission(catalog, name, access, type, `${field}.permissions`);
    }
    for (const place of named) {
      const key = place?.id ?? access;
      const entry = merged.get(key) ?? { access, place, names: new Set() };
      for (const name of names) entry.names.add(name);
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

export async function resolveGrant(
  db: Database,
  catalog: Catalog,
  owner: Person,
  request: TokenRequest,
): Promise<RequestedGrant> {
  const { scopes, granular_scopes } = request;
  if (scopes && granular_scopes)
    throw new AppError("bad_parameter", "scopes, granular_scopes are mutually exclusive", { field: "scopes" });
  if (granular_scopes) return { kind: "granular", scopes: await resolveScopes(db, catalog, owner, granular_scopes) };
  if (!scopes) {
    throw new AppError("bad_parameter", "scopes, granular_scopes are missing, exactly one parameter must be provided", {
      field: "granular_scopes",
    });
  }
  const unknown = scopes.find((name) => !catalog.legacyScopes.has(name));
  if (unknown !== undefined) {
    throw refuse(
      "scopes",
      `has an unknown scope: ${unknown}. The legacy scopes are: ${[...catalog.legacyScopes.keys()].join(", ")}`,
    );
  }
  return { kind: "legacy", scopes: [...new Set(scopes)].sort() };
}
