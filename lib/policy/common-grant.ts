import type { Catalog } from "@/lib/catalog/types";
import { excessOver, type RequestedGrant } from "./within";

/** The grant without these assignable permissions or legacy scopes. */
export function without(grant: RequestedGrant, names: readonly string[]): RequestedGrant {
  const kept = (held: readonly string[]): string[] => held.filter((name) => !names.includes(name));
  if (grant.kind === "legacy") return { ...grant, scopes: kept(grant.scopes) };
  const scopes = grant.scopes.map((scope) => ({ ...scope, permissions: kept(scope.permissions) }));
  return { kind: "granular", scopes: scopes.filter(({ permissions }) => permissions.length > 0) };
}

export const namesIn = (grant: RequestedGrant): string[] =>
  grant.kind === "legacy" ? [...grant.scopes] : [...new Set(grant.scopes.flatMap(({ permissions }) => permissions))];

/** The part of `grant` that `outer` allows too. */
function inside(catalog: Catalog, ownerId: number, grant: RequestedGrant, outer: RequestedGrant): RequestedGrant {
  const trimmed = (part: RequestedGrant): RequestedGrant =>
    without(part, excessOver(catalog, { ownerId, grant: outer }, { ownerId, grant: part }));
  if (grant.kind === "legacy") return trimmed(grant);
  const parts = grant.scopes.map((scope) => trimmed({ kind: "granular", scopes: [scope] }));
  return { kind: "granular", scopes: parts.flatMap((part) => (part.kind === "granular" ? part.scopes : [])) };
}

/** A grant that allows nothing which either of the two does not. It is of the second one's kind. */
export function commonGrant(catalog: Catalog, ownerId: number, a: RequestedGrant, b: RequestedGrant): RequestedGrant {
  const [ofA, ofB] = [inside(catalog, ownerId, a, b), inside(catalog, ownerId, b, a)];
  if (ofB.kind === "legacy")
    return ofA.kind === "legacy" ? { ...ofB, scopes: [...new Set([...ofA.scopes, ...ofB.scopes])] } : ofB;
  const merged = new Map<string | number, (typeof ofB.scopes)[number]>();
  for (const scope of [...ofB.scopes, ...(ofA.kind === "granular" ? ofA.scopes : [])]) {
    const key = scope.placeId ?? scope.access;
    const permissions = [...new Set([...(merged.get(key)?.permissions ?? []), ...scope.permissions])].sort();
    merged.set(key, { ...scope, permissions });
  }
  return { kind: "granular", scopes: [...merged.values()] };
}
