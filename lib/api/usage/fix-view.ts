import { type PlaceView, placeView } from "@/lib/api/pages/place-view";
import { subjectOf } from "@/lib/api/pages/token-calls";
import { type LegacyScopeView, legacyScopeView } from "@/lib/api/pages/token-view";
import type { RequestContext } from "@/lib/api/route";
import { groupBy } from "@/lib/catalog/group-by";
import type { Catalog, Role } from "@/lib/catalog/types";
import type { Access, Denial, RuleName } from "@/lib/policy/types";
import { stateOf, type Token, type TokenState } from "@/lib/tokens/token";
import { FIX_DAYS } from "@/lib/usage/limits";
import type { Addition, Obstacle } from "@/lib/usage/mend";
import { placesSeenBy } from "@/lib/usage/uses";
import { recentDenials, stillNameable } from "./advise";
import { type LoggedCalls, loggedCalls, type WhereView, whereView } from "./call-view";
import { whyUnchangeable } from "./keepers";

/** More than a person reads before they click. The rest shows once these are dealt with. */
export const MOST_ADDITIONS = 50;
const MOST_OBSTACLES = 20;

/** The group whose rule it is; null for the instance. */
type RuleOwner = { readonly id: number; readonly path: string } | null;

export interface AdditionView {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  readonly destructive: boolean;
  /** Null for a legacy scope. */
  readonly access: Access | null;
  readonly legacy: LegacyScopeView | null;
  readonly place: PlaceView | null;
  /** No scope of the token covers the place yet. */
  readonly outside: boolean;
  readonly approvalIn: readonly RuleOwner[];
  readonly calls: LoggedCalls;
}

export interface ObstacleView {
  readonly reason: Obstacle["reason"];
  readonly rule: { readonly name: RuleName; readonly of: RuleOwner } | null;
  /** Set where the role is too low. */
  readonly role: {
    readonly where: WhereView;
    readonly held: string | null;
    readonly enough: readonly string[];
    readonly givenBy: readonly string[];
  } | null;
  readonly calls: LoggedCalls;
}

export interface FixView {
  readonly token: Pick<Token, "id" | "name" | "version" | "lastFour"> & {
    readonly state: TokenState;
    readonly legacy: boolean;
    readonly ofBot: boolean;
  };
  readonly days: number;
  readonly additions: readonly AdditionView[];
  readonly moreAdditions: number;
  readonly obstacles: readonly ObstacleView[];
  readonly moreObstacles: number;
  readonly mended: LoggedCalls;
  /** Scopes on places that the owner can no longer see, which any edit of the grant drops. */
  readonly dropsScopes: number;
  readonly unchangeable: string | null;
  readonly now: string;
}

type OwnerOf = (stoppedBy: NonNullable<Denial["stoppedBy"]>) => RuleOwner;

function additionView(catalog: Catalog, ownerOf: OwnerOf, { name, access, place, denials }: Addition): AdditionView {
  const legacy = access === null ? legacyScopeView(catalog, name) : null;
  const bundle = legacy ? undefined : catalog.assignable.get(name);
  const waits = new Map(denials.flatMap(({ waitsFor }) => (waitsFor ? [[waitsFor.groupId, waitsFor]] : [])));
  return {
    name,
    title: bundle?.title ?? name,
    description: bundle?.description ?? legacy?.description ?? "",
    destructive: bundle?.destructive ?? false,
    access,
    legacy,
    place: place && placeView(place),
    outside: denials.every(({ reason }) => reason === "outside_boundary"),
    approvalIn: [...waits.values()].map(ownerOf),
    calls: loggedCalls(denials),
  };
}

function roleView({ roles }: Catalog, obstacles: readonly Obstacle[]): ObstacleView["role"] {
  const at = obstacles[0]?.use.at ?? null;
  const where = whereView(at);
  if (!at || !where) return null;
  if (!("id" in at)) return { where, held: null, enough: [], givenBy: [] };
  const holding = (permissions: readonly string[]): Role[] =>
    [...roles.values()].filter((role) => permissions.every((name) => role.permissions[at.type].has(name)));
  const enough = holding([...new Set(obstacles.flatMap(({ use }) => use.permission ?? []))]);
  // Nobody gives a role above their own.
  const givers = holding(["update_member"]).filter(({ accessLevel }) => accessLevel >= (enough[0]?.accessLevel ?? 0));
  return {
    where,
    held: roles.get(at.accessLevel ?? 0)?.title ?? null,
    enough: enough.map(({ title }) => title),
    givenBy: givers.map(({ title }) => title),
  };
}

function obstacleViews(catalog: Catalog, ownerOf: OwnerOf, obstacles: readonly Obstacle[]): ObstacleView[] {
  const keyOf = ({ reason, stoppedBy, use }: Obstacle): string =>
    reason === "role_too_low"
      ? `${use.boundaryType} ${use.placeId}`
      : `${reason} ${stoppedBy?.rule} ${stoppedBy?.groupId}`;
  return [...groupBy(obstacles, keyOf).values()].flatMap((alike) =>
    alike.slice(0, 1).map(({ reason, stoppedBy }) => ({
      reason,
      rule: stoppedBy ? { name: stoppedBy.rule, of: ownerOf(stoppedBy) } : null,
      role: reason === "role_too_low" ? roleView(catalog, alike) : null,
      calls: loggedCalls(alike.map(({ use }) => use)),
    })),
  );
}

export async function fixView(context: RequestContext, token: Token): Promise<FixView> {
  const { db, catalog, services, now } = context;
  const { id, name, version, lastFour } = token;
  const subject = await subjectOf(context, token);
  const { additions, obstacles, mended } = await recentDenials(context, token, subject);
  // Each lies above a place that the owner sees, whose path names it anyway.
  const groups = await placesSeenBy(
    db,
    null,
    [...token.rules, ...token.exclusions].map(({ groupId }) => ({ placeId: groupId })),
  );
  const ownerOf: OwnerOf = ({ groupId }) =>
    groupId === null ? null : { id: groupId, path: groups.get(groupId)?.fullPath ?? "" };
  const inTheWay = obstacleViews(catalog, ownerOf, obstacles);
  return {
    token: {
      id,
      name,
      version,
      lastFour,
      state: stateOf(token, now),
      legacy: !!token.legacyScopes,
      ofBot: !!token.bot,
    },
    days: Math.min(FIX_DAYS, services.decisions.keptDays + 1),
    additions: additions.slice(0, MOST_ADDITIONS).map((each) => additionView(catalog, ownerOf, each)),
    moreAdditions: Math.max(0, additions.length - MOST_ADDITIONS),
    obstacles: inTheWay.slice(0, MOST_OBSTACLES),
    moreObstacles: Math.max(0, inTheWay.length - MOST_OBSTACLES),
    mended: loggedCalls(mended),
    dropsScopes: token.scopes.length - (await stillNameable(context, subject, token.scopes)).length,
    unchangeable: await whyUnchangeable(context, token, "widen"),
    now: now.toISOString(),
  };
}
