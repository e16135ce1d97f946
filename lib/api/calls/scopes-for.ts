import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { Catalog } from "@/lib/catalog/types";
import { isPublic } from "@/lib/policy/roles";
import { grantReaches } from "@/lib/policy/scopes";
import { type Everywhere, type Held, type SmallestScopes, smallestScopes } from "@/lib/policy/smallest-scopes";
import type { CallNeed, ResolvedCall } from "./needs";

export interface Wanted extends CallNeed {
  readonly boundary: FoundBoundary | Everywhere;
  readonly by: ResolvedCall;
}

export const wantedBy = (call: ResolvedCall): Wanted[] =>
  call.needs.flatMap((need) =>
    need.boundary && !need.perhaps && !need.roleOnly ? { ...need, boundary: need.boundary, by: call } : [],
  );

const depthOf = ({ boundary }: Wanted): number => ("id" in boundary ? boundary.ancestorIds.length : 0);

/** The smallest scopes. A GraphQL entry point gets its permission only where no other scope leads in. */
export function scopesFor(catalog: Catalog, wanted: readonly Wanted[], held?: Held): SmallestScopes<Wanted> {
  const firm = wanted.filter(({ entry }) => !entry);
  const reach = [...smallestScopes(catalog, firm, held).scopes];
  const entries = wanted.filter(({ entry }) => entry).sort((a, b) => depthOf(a) - depthOf(b));
  for (const need of entries) {
    const { boundary, permissions } = need;
    if ("everywhere" in boundary || permissions.every((raw) => isPublic(catalog, boundary, raw))) continue;
    if (held && grantReaches(held.grant, boundary, held.ownerId)) continue;
    if (grantReaches({ kind: "granular", scopes: reach }, boundary, 0)) continue;
    firm.push(need);
    reach.push(...smallestScopes(catalog, [need]).scopes);
  }
  return smallestScopes(catalog, firm, held);
}
