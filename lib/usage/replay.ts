import { and, sql } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { places } from "@/lib/db/schema/directory";
import { permittedPlaces } from "@/lib/directory/permitted-places";
import { atOrBelow } from "@/lib/directory/places";
import { decide } from "@/lib/policy/decide";
import { isAdmitted } from "@/lib/policy/rule-denials";
import type { Boundary, Decision, PlaceType, TokenCaller } from "@/lib/policy/types";
import { isAskable, listRoot, type Use } from "./uses";

/** A token as the decision sees it. */
export interface Judged {
  readonly caller: TokenCaller;
  readonly now: Date;
}

export const FAILURE_CAUSES = ["sudo", "admin_mode", "switched_off", "shorter_list", "not_grantable"] as const;
export type FailureCause = (typeof FAILURE_CAUSES)[number];

export interface Failure {
  readonly use: Use;
  readonly cause: FailureCause;
}

export interface Replay {
  /** The requests that were allowed when they were made. */
  readonly calls: number;
  /** What works with the present grant, and would not with the other. */
  readonly failures: readonly Failure[];
  /** Those of the requests that no longer work anyway: the place, the role or the grant has changed since. */
  readonly obsolete: number;
}

export const judge = (catalog: Catalog, { caller, now }: Judged, permission: string, boundary: Boundary): Decision =>
  decide({ catalog, caller, requirement: { permissions: [permission] }, boundary, now });

const [REFUSED, PARTLY, WORKS] = [0, 1, 2];

function howWell(catalog: Catalog, judged: Judged, { kind }: Use, permission: string, boundary: Boundary): number {
  const decision = judge(catalog, judged, permission, boundary);
  if (decision.allowed) return WORKS;
  // A check can matter once the scopes have passed, as for an author whose role is too low.
  if (kind === "check") return decision.reason === "role_too_low" ? PARTLY : REFUSED;
  if (kind !== "entry" || decision.reason === "not_found" || decision.reason === "feature_disabled") return REFUSED;
  return isAdmitted({ catalog, ...judged, boundary }) ? WORKS : REFUSED;
}

async function loseRows(db: Database, catalog: Catalog, before: Judged, after: Judged, lists: Use[]): Promise<boolean> {
  const [first] = lists;
  if (!first?.permission) return false;
  const question = { catalog, permissions: [first.permission], type: first.boundaryType as PlaceType };
  const roots = lists.map(listRoot);
  const lost = and(
    roots.includes(null) ? undefined : atOrBelow(roots.flatMap((root) => root?.id ?? [])),
    permittedPlaces({ ...question, ...before }),
    sql`(${permittedPlaces({ ...question, ...after })}) is not true`,
  );
  return (await db.select({ id: places.id }).from(places).where(lost).limit(1)).length > 0;
}

function causeOf(catalog: Catalog, before: Judged, after: Judged, { kind, permission, at }: Use): FailureCause {
  const decision = judge(catalog, after, permission ?? "", at ?? { type: "user" });
  if (!decision.allowed && decision.reason === "feature_disabled") return "switched_off";
  if (before.caller.user.admin && !after.caller.user.admin) return "admin_mode";
  return kind === "list" ? "shorter_list" : "not_grantable";
}

/** Puts every recorded use through the real decision twice. A list is compared row by row, in SQL. */
export async function replay(
  db: Database,
  catalog: Catalog,
  before: Judged,
  after: Judged,
  uses: readonly Use[],
): Promise<Replay> {
  const allowed = uses.filter(({ outcome }) => outcome === "allowed");
  const failures: Failure[] = [];
  const lists = new Map<string, Use[]>();
  let obsolete = 0;
  const fail = (use: Use): void => void failures.push({ use, cause: causeOf(catalog, before, after, use) });

  for (const use of allowed) {
    const { kind, permission, at } = use;
    if (use.sudo) failures.push({ use, cause: "sudo" });
    else if (permission === null) continue;
    else if (!isAskable(use)) obsolete += use.calls;
    else if (kind === "list" || !at) {
      const key = `${permission} ${use.boundaryType} ${use.operation}`;
      lists.set(key, [...(lists.get(key) ?? []), use]);
    } else {
      const today = howWell(catalog, before, use, permission, at);
      if (today === REFUSED) obsolete += use.calls;
      else if (howWell(catalog, after, use, permission, at) < today) fail(use);
    }
  }
  for (const alike of lists.values()) if (await loseRows(db, catalog, before, after, alike)) alike.forEach(fail);
  return { calls: allowed.reduce((sum, { calls }) => sum + calls, 0), failures, obsolete };
}
