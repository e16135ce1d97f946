import { groupBy } from "@/lib/catalog/group-by";
import type { BoundaryType } from "@/lib/catalog/types";
import type { Queries } from "@/lib/db/connection";
import type { TokenImpact } from "./impact";
import { probeOf, type Standing } from "./probes";
import { readPlaces } from "./stored-places";
import type { Question } from "./types";

/** Calls that were allowed, and would not be. */
export interface LostUse {
  readonly operation: string;
  /** A path; else the boundary's type. */
  readonly at: string | null;
  readonly calls: number;
  readonly last_at: string;
}

export interface Loser {
  readonly lineageId: number;
  readonly standing: Standing;
  readonly impact: TokenImpact;
}

interface UseRow {
  readonly lineageId: number;
  readonly operation: string;
  readonly permission: string | null;
  readonly type: BoundaryType | null;
  readonly placeId: number | null;
  /** The row does not say exactly what was decided: it is of a list, a call with sudo, or a less visible record. */
  readonly loose: boolean;
  readonly calls: number;
  readonly lastAt: Date;
}

export async function hasUsageLog(db: Queries): Promise<boolean> {
  return (await db.query("select 1 where to_regclass('permission_uses') is not null")).rows.length > 0;
}

/** For each token, newest first. `rawRenames` maps the log's names to those in the questions. */
export async function readLostUses(
  db: Queries,
  losers: readonly Loser[],
  rawRenames: ReadonlyMap<string, string>,
): Promise<Map<Loser, LostUse[]>> {
  const names = new Set(losers.flatMap(({ impact }) => impact.loses.map(({ name }) => name)));
  const { rows } = await db.query<UseRow>(
    `select lineage_id as "lineageId", operation, permission, boundary_type as type, place_id as "placeId",
       bool_or(kind = 'list' or sudo or restricted) as loose, sum(count)::float8 as calls, max(last_at) as "lastAt"
     from permission_uses
     where lineage_id = any($1) and outcome = 'allowed' and kind <> 'entry' and (permission = any($2) or operation = any($2))
     group by 1, 2, 3, 4, 5 order by 8 desc`,
    [losers.map(({ lineageId }) => lineageId), [...names, ...rawRenames.keys()]],
  );
  const places = await readPlaces(
    db,
    rows.flatMap(({ placeId }) => placeId ?? []),
  );
  const byLineage = groupBy(rows, ({ lineageId }) => String(lineageId));

  function isLost(row: UseRow, { impact, standing }: Loser, question: Question): boolean {
    const permission = rawRenames.get(row.permission ?? "") ?? row.permission;
    if (question.name !== (question.about === "permission" ? permission : row.operation)) return false;
    if (row.permission !== null && row.type !== question.before?.type) return false;
    const place = places.get(row.placeId ?? 0);
    const movesDown = question.before?.type === "group" && question.after?.type === "project";
    if (row.loose || movesDown || row.placeId === null) return true;
    return !!place && impact.answers.directions(question, [probeOf(place, standing)]).includes("loses");
  }

  function lostBy(loser: Loser): LostUse[] {
    const own = byLineage.get(String(loser.lineageId)) ?? [];
    const lost = own.filter((row) => loser.impact.loses.some((question) => isLost(row, loser, question)));
    // An operation that needs several permissions has a row for each.
    return [...groupBy(lost, (row) => `${row.operation} ${row.type} ${row.placeId}`).values()].flatMap(
      ([row, ...others]) =>
        row
          ? {
              operation: row.operation,
              at: places.get(row.placeId ?? 0)?.fullPath ?? row.type,
              calls: Math.max(row.calls, ...others.map(({ calls }) => calls)),
              last_at: row.lastAt.toISOString(),
            }
          : [],
    );
  }
  return new Map(losers.map((loser) => [loser, lostBy(loser)]));
}
