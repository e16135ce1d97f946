import { and, eq, gt, isNull, sql } from "drizzle-orm";
import { MIGRATIONS_DIR } from "@/lib/catalog/layout";
import type { Catalog, CatalogProblem } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { catalogMigrations } from "@/lib/db/schema/catalog";
import { tokenRules } from "@/lib/db/schema/rules";
import { tokenScopes, tokens } from "@/lib/db/schema/tokens";
import { dayOf } from "@/lib/tokens/days";
import { textArray } from "./holders";

async function isInUse(db: Database, names: readonly string[], now: Date): Promise<boolean> {
  const live = and(isNull(tokens.revokedAt), gt(tokens.expiresOn, dayOf(now)));
  const [holder] = await db
    .select({ id: tokens.id })
    .from(tokenScopes)
    .innerJoin(tokens, eq(tokens.id, tokenScopes.tokenId))
    .where(and(live, sql`permissions && ${textArray(names)}`))
    .limit(1);
  return !!holder || Number(await db.$count(tokenRules, sql`forbidden_permissions && ${textArray(names)}`)) > 0;
}

/**
 * A catalog from before a rename that has run has the old name, and lacks new ones that tokens and rules now use.
 * Under it those tokens would be refused, and those rules would forbid nothing.
 */
export async function leftBehind(db: Database, catalog: Catalog, now: Date): Promise<CatalogProblem[]> {
  const problems: CatalogProblem[] = [];
  for (const { oldName, newNames, permissions, reversed, finishedAt } of await db.select().from(catalogMigrations)) {
    const old = catalog.assignable.get(oldName);
    const lacking = newNames.filter((name) => !catalog.assignable.has(name));
    if ((reversed && finishedAt) || !old || lacking.length === 0) continue;
    if (!permissions.every((raw) => old.permissions.includes(raw)) || !(await isInUse(db, lacking, now))) continue;
    problems.push({
      file: MIGRATIONS_DIR,
      message: `This catalog is older than the rename of ${oldName}: tokens or rules now use ${lacking.join(", ")}, which it lacks.`,
      fix: `Use the catalog that has the rename. To go back, run "scopewright catalog rename ${oldName} --reverse" in that one, and let the migration finish first.`,
      unsafe: true,
    });
  }
  return problems;
}
