import { lt, sql } from "drizzle-orm";
import type { BoundaryType } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { decisionCounts } from "@/lib/db/schema/usage";
import type { DenialReason } from "@/lib/policy/types";
import { addDays } from "@/lib/tokens/days";
import { COUNTS_KEPT_DAYS } from "./limits";

export interface Count {
  readonly tokenId: number;
  readonly day: string;
  readonly boundaryType: BoundaryType | null;
  readonly placeId: number | null;
  readonly outcome: "allowed" | DenialReason;
  readonly count: number;
  readonly lastAt: Date;
}

/** One statement, so a batch is saved whole or not at all. In key order, so that two nodes cannot deadlock. */
export async function saveCounts(db: Database, counts: readonly Count[]): Promise<void> {
  await db.execute(sql`
    insert into decision_counts (lineage_id, day, boundary_type, place_id, outcome, count, last_at)
    select tokens.lineage_id, c.day, c."boundaryType", c."placeId", c.outcome, sum(c.count), max(c."lastAt")
    from json_to_recordset(${JSON.stringify(counts)}::text::json) as c(
      "tokenId" integer, day date, "boundaryType" text, "placeId" integer, outcome text, count bigint, "lastAt" timestamptz)
    join tokens on tokens.id = c."tokenId"
    group by 1, 2, 3, 4, 5 order by 1, 2, 3, 4, 5
    on conflict on constraint decision_counts_key do update
    set count = decision_counts.count + excluded.count, last_at = greatest(decision_counts.last_at, excluded.last_at)`);
}

export async function pruneCounts(db: Database, today: string): Promise<void> {
  await db.delete(decisionCounts).where(lt(decisionCounts.day, addDays(today, -COUNTS_KEPT_DAYS)));
}
