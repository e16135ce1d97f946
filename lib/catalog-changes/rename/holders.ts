import { type SQL, sql } from "drizzle-orm";
import { keepsName } from "@/lib/catalog/renames";
import type { Rename } from "@/lib/catalog/types";
import { type Database, onlyRow } from "@/lib/db/database";

export type NameChange = Pick<Rename, "from" | "to">;

export const textArray = (names: readonly string[]): SQL =>
  sql`array(select jsonb_array_elements_text(${JSON.stringify(names)}::text::jsonb))`;

/** Of a `text[]`: the rename has yet to change it. */
export function awaits(names: SQL, change: NameChange): SQL {
  const holdsOld = sql`${change.from} = any(${names})`;
  return keepsName(change) ? sql`(${holdsOld} and not ${names} @> ${textArray(change.to)})` : holdsOld;
}

/** The same, of a JSON list of scopes. */
function scopesAwait(scopes: SQL, change: NameChange): SQL {
  const holds = (names: readonly string[]): SQL => sql`scope -> 'permissions' @> ${JSON.stringify(names)}::text::jsonb`;
  return sql`exists (select from jsonb_array_elements(${scopes}) scope
    where ${holds([change.from])} ${keepsName(change) ? sql`and not ${holds(change.to)}` : sql``})`;
}

/** A query for the `lineage_id` of each token whose scopes, approvals or reviews the rename has yet to change. */
export function awaitingLineages(change: NameChange, within: SQL = sql`true`): SQL {
  return sql`
    select lineage_id from tokens join token_scopes s on s.token_id = tokens.id
      where ${within} and ${awaits(sql`s.permissions`, change)}
    union select lineage_id from token_approvals where ${within} and (${awaits(sql`struck`, change)}
      or ${scopesAwait(sql`answered #> '{grant,scopes}'`, change)}
      or ${scopesAwait(sql`approved #> '{grant,scopes}'`, change)})
    union select lineage_id from token_reviews where ${within} and ${scopesAwait(sql`scopes`, change)}`;
}

/** What still depends on the old name as it is. With none of either, its file can go. It reads whole tables. */
export async function countAwaiting(db: Database, change: NameChange): Promise<{ tokens: number; rules: number }> {
  const rules = sql<number>`(select count(*)::integer from token_rules where ${awaits(sql`forbidden_permissions`, change)})`;
  return onlyRow(
    await db
      .select({ tokens: sql<number>`count(*)::integer`, rules })
      .from(sql`(${awaitingLineages(change)}) awaiting`),
  );
}
