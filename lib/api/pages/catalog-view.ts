import type { Services } from "@/lib/api/services";
import { groupBy } from "@/lib/catalog/group-by";
import type { AssignablePermission, Catalog, Feature, Preset } from "@/lib/catalog/types";
import { bundlesGranting } from "@/lib/policy/missing";
import type { PlaceType } from "@/lib/policy/types";
import { type OperationView, type ShownOperation, shownOperations } from "./operation-view";

export interface PermissionView
  extends Pick<
    AssignablePermission,
    "name" | "title" | "actionTitle" | "description" | "boundaries" | "destructive" | "adminOnlyAt"
  > {
  readonly raw: readonly string[];
  readonly operations: readonly OperationView[];
  /** The roles that can use at least a part of it. */
  readonly accessLevels: Readonly<Record<PlaceType, readonly number[]>>;
  /** Whether a non-member can, where the place is not private. */
  readonly forNonMembers: boolean;
  /** Whether a user who is no admin can, at the instance boundary. */
  readonly forEveryone: boolean;
  /** Whether a bot can, at the user boundary. */
  readonly forBots: boolean;
}

export interface ResourceView {
  readonly key: string;
  readonly name: string;
  readonly description: string;
  readonly permissions: readonly PermissionView[];
}

export interface CategoryView {
  readonly key: string;
  readonly name: string;
  readonly resources: readonly ResourceView[];
}

/** The catalog's tree, joined with the operations that this server serves or decides. */
export interface CatalogView {
  readonly categories: readonly CategoryView[];
  readonly presets: readonly Preset[];
  readonly features: readonly Omit<Feature, "permissions">[];
  readonly roles: readonly { readonly title: string; readonly accessLevel: number }[];
}

/** Finds the operations that need any of a bundle's raw permissions, in their order, without going through them all. */
function finderIn(operations: readonly ShownOperation[]): (bundle: AssignablePermission) => ShownOperation[] {
  const needs = operations.flatMap(({ permissions }, position) => permissions.map((raw) => ({ raw, position })));
  const byRaw = groupBy(needs, ({ raw }) => raw);
  return ({ permissions }) =>
    [...new Set(permissions.flatMap((raw) => byRaw.get(raw) ?? []).map(({ position }) => position))]
      .sort((a, b) => a - b)
      .flatMap((position) => operations[position] ?? []);
}

function operationsUnlocked(
  catalog: Catalog,
  bundle: AssignablePermission,
  operations: readonly ShownOperation[],
): OperationView[] {
  return operations.flatMap((operation) => {
    const boundaries = operation.view.boundaries.filter((type) => bundle.boundaries.includes(type));
    const others = operation.permissions.filter((raw) => !bundle.permissions.includes(raw));
    const alsoNeeds = [...new Set(boundaries.flatMap((type) => bundlesGranting(catalog, others, type)))].map(
      ({ title }) => title,
    );
    return boundaries.length > 0 ? { ...operation.view, boundaries, ...(alsoNeeds.length > 0 && { alsoNeeds }) } : [];
  });
}

function permissionView(
  catalog: Catalog,
  bundle: AssignablePermission,
  operations: readonly ShownOperation[],
): PermissionView {
  const { name, title, actionTitle, description, boundaries, destructive, adminOnlyAt, permissions: raw } = bundle;
  const anyIn = (held: ReadonlySet<string>): boolean => raw.some((permission) => held.has(permission));
  const levels = (type: PlaceType): number[] =>
    boundaries.includes(type)
      ? [...catalog.roles.values()].filter((role) => anyIn(role.permissions[type])).map((role) => role.accessLevel)
      : [];
  return {
    name,
    title,
    actionTitle,
    description,
    boundaries,
    destructive,
    adminOnlyAt,
    raw,
    operations: operationsUnlocked(catalog, bundle, operations),
    accessLevels: { project: levels("project"), group: levels("group") },
    forNonMembers: anyIn(catalog.anonymous),
    forEveryone: anyIn(catalog.everyone),
    forBots: anyIn(catalog.bot),
  };
}

export function catalogView(catalog: Catalog, served: Pick<Services, "routes" | "graphqlOperations">): CatalogView {
  const operationsOf = finderIn(shownOperations({ ...served, catalog }));
  return {
    categories: catalog.categories.map((category) => ({
      ...category,
      resources: category.resources.map((resource) => ({
        ...resource,
        permissions: resource.permissions.map((bundle) => permissionView(catalog, bundle, operationsOf(bundle))),
      })),
    })),
    presets: catalog.presets,
    features: catalog.features.map(({ key, name, description, registry }) => ({ key, name, description, registry })),
    roles: [...catalog.roles.values()].map(({ title, accessLevel }) => ({ title, accessLevel })),
  };
}
