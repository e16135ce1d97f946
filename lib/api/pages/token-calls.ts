import type { RequestContext } from "@/lib/api/route";
import { accessLevelsHeld } from "@/lib/directory/places";
import { findUserById } from "@/lib/directory/users";
import { found } from "@/lib/errors/app-error";
import { readSwitches } from "@/lib/governance/switches";
import { decide } from "@/lib/policy/decide";
import { throughToken } from "@/lib/policy/switches";
import {
  type Boundary,
  type Decision,
  OWNER_LEVEL,
  type Person,
  type PlaceBoundary,
  type PlaceType,
  type TokenCaller,
} from "@/lib/policy/types";
import type { GrantPart } from "@/lib/tokens/grant-parts";
import { factsOf, stateOf, type Token } from "@/lib/tokens/token";
import { type OperationView, type ShownOperation, shownOperations } from "./operation-view";

export interface CallView extends OperationView {
  /** The token holds the permission, but its owner's role allows it nowhere in this part. */
  readonly blockedByRole: boolean;
  /** The token holds the permission, but a rule or a reviewer withholds it everywhere in this part. */
  readonly withheld: boolean;
}

/** A token whose calls are being worked out, and whom it acts as. */
export interface Subject {
  readonly user: Person;
  readonly caller: TokenCaller;
  /** When it is judged: today, or its first day if it has ended. */
  readonly now: Date;
  decideFor(operation: Pick<ShownOperation, "permissions">, boundary: Boundary): Decision;
}

/** The real decision for a token, as it would be while that token is alive and used from an allowed address. */
export async function subjectOf({ db, catalog, now: today }: RequestContext, token: Token): Promise<Subject> {
  const switches = await readSwitches(db);
  const isOver = ["revoked", "expired"].includes(stateOf(token, today));
  const now = isOver ? token.createdAt : today;
  const approvals = token.approvals.map((each) => ({
    ...each,
    approved: each.approved && { ...each.approved, allowedIps: [] },
  }));
  const judged = isOver ? { ...token, rules: [], exclusions: [] } : { ...token, approvals };
  const facts = { ...factsOf(judged, now), revoked: false, paused: false, allowedIps: [] };
  const user = throughToken(catalog, switches, found(await findUserById(db, token.userId)), [facts.grant]);
  const caller = { kind: "token", user, token: facts, address: null, switches } as const;
  return {
    user,
    caller,
    now,
    decideFor: ({ permissions }, boundary) => decide({ catalog, caller, requirement: { permissions }, boundary, now }),
  };
}

/** A stand-in for any private place of this kind. */
function somePlace(type: PlaceType, facts: Partial<PlaceBoundary>): PlaceBoundary {
  return { type, id: 0, ancestorIds: [], ownerUserId: null, visibility: "private", accessLevel: null, ...facts };
}

/** Boundaries that between them stand for everything the part covers. */
function typicalBoundaries(
  part: Pick<GrantPart, "access" | "places">,
  owner: Person,
  levelsHeld: readonly number[],
): Boundary[] {
  switch (part.access) {
    case "user":
    case "instance":
      return [{ type: part.access }];
    case "personal_projects":
      return [somePlace("project", { ownerUserId: owner.id, accessLevel: OWNER_LEVEL })];
    case "all_memberships": {
      const types = owner.botPlaceType === "project" ? (["project"] as const) : (["project", "group"] as const);
      const ancestorIds = owner.botPlaceId === null ? [] : [owner.botPlaceId];
      return [null, ...levelsHeld].flatMap((accessLevel) =>
        types.map((type) => somePlace(type, { accessLevel, ancestorIds })),
      );
    }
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

function callsAt(
  operations: readonly ShownOperation[],
  boundaries: readonly Boundary[],
  decideFor: Subject["decideFor"],
): CallView[] {
  return operations.flatMap((operation) => {
    const decisions = boundaries
      .filter(({ type }) => operation.view.boundaries.includes(type))
      .map((boundary) => decideFor(operation, boundary));
    const allowed = decisions.some((decision) => decision.allowed);
    const blockedByRole =
      !allowed && decisions.some((decision) => !decision.allowed && decision.reason === "role_too_low");
    const withheld =
      !allowed && !blockedByRole && decisions.some((decision) => !decision.allowed && decision.stoppedBy);
    return allowed || blockedByRole || withheld ? { ...operation.view, blockedByRole, withheld } : [];
  });
}

/** The operations that each part of a token's grant unlocks. A legacy token has one part, which is everywhere. */
export async function callsOf(
  { db, catalog, services }: RequestContext,
  { user, decideFor }: Subject,
  parts: readonly GrantPart[] | "legacy",
): Promise<CallView[][]> {
  const levels = await accessLevelsHeld(db, user.id);
  const operations = shownOperations(services);
  if (parts === "legacy") {
    const everywhere = (["all_memberships", "user", "instance"] as const).flatMap((access) =>
      typicalBoundaries({ access, places: [] }, user, levels),
    );
    return [callsAt(operations, everywhere, decideFor).filter((call) => !call.blockedByRole && !call.withheld)];
  }
  return parts.map((part) => {
    const raw = new Set(part.permissions.flatMap((name) => catalog.assignable.get(name)?.permissions ?? []));
    const own = operations.filter((operation) => operation.permissions.some((permission) => raw.has(permission)));
    return callsAt(own, typicalBoundaries(part, user, levels), decideFor);
  });
}
