import type { FoundBoundary } from "@/lib/api/find-boundary";
import type { ReadCall } from "@/lib/calls/types";
import type { Place } from "@/lib/directory/places";
import type { Everywhere } from "@/lib/policy/smallest-scopes";
import type { PlaceType, SkipCallers } from "@/lib/policy/types";
import type { FurtherNeed } from "./further-needs";

export interface CallPlace extends Place {
  /** Set where the asking token does not reach. `isNamed`: the call found it by its path. */
  readonly veil?: { readonly lookup: number; readonly isNamed: boolean };
}

/** One decision that a call would ask for. */
export interface CallNeed extends Partial<Pick<FurtherNeed, "purpose" | "perhaps" | "anyRole" | "roleOnly">> {
  readonly permissions: readonly string[];
  /** Null when it is absent, or hidden from the asker. */
  readonly boundary: FoundBoundary | CallPlace | Everywhere | null;
  readonly inside?: PlaceType;
  /** In GraphQL, a way through to other fields: any scope that reaches the place will do. */
  readonly entry?: boolean;
  /** In GraphQL, a field of a list's rows: without it the reply has errors, not fewer rows. */
  readonly ofRows?: boolean;
  /** Set, with no permissions, on an operation that needs none. */
  readonly skipFor?: SkipCallers;
}

export interface Worked {
  /** What the operation does: "Retry a job". */
  readonly summary: string;
  readonly needs: readonly CallNeed[];
}

/** Or else why the call fits no operation. */
export type Outcome = Worked | { readonly problem: string };

export interface ResolvedCall extends ReadCall, Worked {
  readonly label: string;
}

export const needsNothing = (summary: string, skipFor: SkipCallers): Worked => ({
  summary,
  needs: [{ permissions: [], boundary: { type: "user" }, skipFor }],
});

export const isList = ({ boundary, inside }: CallNeed): boolean =>
  inside !== undefined || (boundary !== null && "everywhere" in boundary);

export const veilOf = (boundary: CallNeed["boundary"]): CallPlace["veil"] =>
  boundary && "veil" in boundary ? boundary.veil : undefined;

/** Tells places apart. A token must not learn that two lookups led to one place that it does not reach. */
export const identityOf = (place: CallPlace): string => (place.veil ? `lookup ${place.veil.lookup}` : `${place.id}`);

/** A decision that two fields, or two rounds, both ask for is listed once. */
export function distinct(needs: readonly CallNeed[]): CallNeed[] {
  const keyOf = ({ permissions, boundary, inside, entry, perhaps }: CallNeed): string =>
    JSON.stringify([
      permissions,
      boundary && "id" in boundary ? [identityOf(boundary), boundary.visibility] : boundary,
      inside,
      !entry,
      !perhaps,
    ]);
  const byKey = new Map<string, CallNeed>();
  for (const need of needs) if (!byKey.has(keyOf(need))) byKey.set(keyOf(need), need);
  return [...byKey.values()].filter((need) => !need.entry || !byKey.has(keyOf({ ...need, entry: false })));
}
