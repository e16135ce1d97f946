import { type Operation, operationsOf } from "@/lib/api/operations";
import type { RequestContext } from "@/lib/api/route";
import { accessLevelsHeld } from "@/lib/directory/places";
import { decide } from "@/lib/policy/decide";
import { type Boundary, type Decision, OWNER_LEVEL, type PlaceBoundary, type PlaceType } from "@/lib/policy/types";
import type { GrantPart } from "@/lib/tokens/grant-parts";
import { factsOf, type Token } from "@/lib/tokens/token";
import { type OperationView, operationView } from "./catalog-view";

export interface CallView extends OperationView {
  /** The token holds the permission, but its owner's role allows it nowhere in this part. */
  readonly blockedByRole: boolean;
}

export type DecideFor = (operation: Operation, boundary: Boundary) => Decision;

/** The real decision for the viewer's own token, as it would be while that token is alive. */
export function decideAs({ catalog, user }: RequestContext, token: Token): DecideFor {
  const caller = { kind: "token", user, token: { ...factsOf(token), revoked: false } } as const;
  return ({ permissions }, boundary) =>
    decide({ catalog, caller, requirement: { permissions }, boundary, now: token.createdAt });
}

/** A stand-in for any private place of this kind. */
function somePlace(type: PlaceType, facts: Partial<PlaceBoundary>): PlaceBoundary {
  return { type, id: 0, ancestorIds: [], ownerUserId: null, visibility: "private", accessLevel: null, ...facts };
}

/** Boundaries that between them stand for everything the part covers. */
function typicalBoundaries(
  part: Pick<GrantPart, "access" | "places">,
  ownerId: number,
  levelsHeld: readonly number[],
): Boundary[] {
  switch (part.access) {
    case "user":
    case "instance":
      return [{ type: part.access }];
    case "personal_projects":
      return [somePlace("project", { ownerUserId: ownerId, accessLevel: OWNER_LEVEL })];
    case "all_memberships":
      return [null, ...levelsHeld].flatMap((accessLevel) => [
        somePlace("project", { accessLevel }),
        somePlace("group", { accessLevel }),
      ]);
    case "selected_memberships":
      return part.places.flatMap((place) => {
        const below = somePlace("project", {
          ancestorIds: [...place.ancestorIds, place.id],
          accessLevel: place.accessLevel,
        });
        return place.type === "group" ? [place, below] : [place];
      });
  }
}

function callsAt(operations: readonly Operation[], boundaries: readonly Boundary[], decideFor: DecideFor): CallView[] {
  return operations.flatMap((operation) => {
    const decisions = boundaries
      .filter(({ type }) => operation.boundaryTypes.includes(type))
      .map((boundary) => decideFor(operation, boundary));
    const allowed = decisions.some((decision) => decision.allowed);
    const blockedByRole =
      !allowed && decisions.some((decision) => !decision.allowed && decision.reason === "role_too_low");
    return allowed || blockedByRole ? { ...operationView(operation), blockedByRole } : [];
  });
}

/** The operations that each part of a token's grant unlocks. A legacy token has one part, which is everywhere. */
export async function callsOf(
  { db, catalog, services, user }: RequestContext,
  decideFor: DecideFor,
  parts: readonly GrantPart[] | "legacy",
): Promise<CallView[][]> {
  const levels = await accessLevelsHeld(db, user.id);
  const operations = operationsOf(services.routes);
  if (parts === "legacy") {
    const everywhere = (["all_memberships", "user", "instance"] as const).flatMap((access) =>
      typicalBoundaries({ access, places: [] }, user.id, levels),
    );
    return [callsAt(operations, everywhere, decideFor).filter((call) => !call.blockedByRole)];
  }
  return parts.map((part) => {
    const raw = new Set(part.permissions.flatMap((name) => catalog.assignable.get(name)?.permissions ?? []));
    const own = operations.filter((operation) => operation.permissions.some((permission) => raw.has(permission)));
    return callsAt(own, typicalBoundaries(part, user.id, levels), decideFor);
  });
}
