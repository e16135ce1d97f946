import type { AssignablePermission, Catalog } from "@/lib/catalog/types";
import { operationsByRaw, without } from "./comparison";
import { keyOf } from "./routes";
import type { Operation, Side } from "./types";

/** What uses a raw permission. With no operation to go by, its description has to vouch for it. */
function usesOf({ catalog }: Side, needing: readonly Operation[] | undefined, raw: string): string {
  const bundles = (catalog.bundlesByRaw.get(raw) ?? []).map(({ name }) => name).sort();
  return JSON.stringify([bundles, needing?.map(keyOf).sort() ?? catalog.raw.get(raw)?.description]);
}

/**
 * Old names to new: a deleted raw permission and a new one that have the same bundles and operations.
 * The rest of the plan compares under this map, so a role or scope that did not follow still shows.
 */
export function findRawRenames(before: Side, after: Side, askedInHandlers: readonly string[]): Map<string, string> {
  const [neededBefore, neededAfter] = [operationsByRaw(before.operations), operationsByRaw(after.operations)];
  const deleted = without(before.catalog.raw.keys(), [
    ...after.catalog.raw.keys(),
    ...neededAfter.keys(),
    ...askedInHandlers,
  ]);
  const defined = without(after.catalog.raw.keys(), [...before.catalog.raw.keys(), ...neededBefore.keys()]);
  const unclaimed = new Map<string, string[]>();
  for (const raw of defined) {
    const uses = usesOf(after, neededAfter.get(raw), raw);
    unclaimed.set(uses, [...(unclaimed.get(uses) ?? []), raw]);
  }
  const renames = new Map<string, string>();
  for (const raw of deleted) {
    const candidates = unclaimed.get(usesOf(before, neededBefore.get(raw), raw)) ?? [];
    const description = before.catalog.raw.get(raw)?.description;
    const alike = candidates.findIndex((name) => after.catalog.raw.get(name)?.description === description);
    const [name] = candidates.splice(Math.max(0, alike), 1);
    if (name) renames.set(raw, name);
  }
  return renames;
}

/** The same side under the new names. It decides as it did. */
export function withRawRenamed({ catalog, operations }: Side, renames: ReadonlyMap<string, string>): Side {
  if (renames.size === 0) return { catalog, operations };
  const to = (raw: string): string => renames.get(raw) ?? raw;
  const set = (raws: Iterable<string>): Set<string> => new Set([...raws].map(to));
  const values = <K, V>(map: ReadonlyMap<K, V>, change: (value: V) => V): Map<K, V> =>
    new Map([...map].map(([key, value]) => [key, change(value)]));
  const bundle = (each: AssignablePermission): AssignablePermission => ({
    ...each,
    permissions: each.permissions.map(to),
  });
  const renamed: Catalog = {
    ...catalog,
    raw: new Map([...catalog.raw].map(([name, raw]) => [to(name), { ...raw, name: to(name) }])),
    assignable: values(catalog.assignable, bundle),
    bundlesByRaw: new Map([...catalog.bundlesByRaw].map(([name, bundles]) => [to(name), bundles.map(bundle)])),
    roles: values(catalog.roles, (role) => ({
      ...role,
      permissions: { project: set(role.permissions.project), group: set(role.permissions.group) },
    })),
    anonymous: set(catalog.anonymous),
    everyone: set(catalog.everyone),
    bot: set(catalog.bot),
    legacyScopes: values(catalog.legacyScopes, (scope) => ({
      ...scope,
      permissions: scope.permissions === "all" ? scope.permissions : set(scope.permissions),
      personalOnly: set(scope.personalOnly),
    })),
    features: catalog.features.map((feature) => ({ ...feature, permissions: set(feature.permissions) })),
  };
  return {
    catalog: renamed,
    operations: operations.map((each) => ({ ...each, permissions: each.permissions.map(to) })),
  };
}
