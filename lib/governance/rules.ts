import { eq, isNull, type SQL, sql } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { Database } from "@/lib/db/database";
import { tokenRules } from "@/lib/db/schema/rules";
import type { Rule } from "@/lib/policy/types";

/** Null stands for the instance. */
export const isGroup = (column: PgColumn, groupId: number | null): SQL =>
  groupId === null ? isNull(column) : eq(column, groupId);

/** For reading them in the same statement as a token. The instance's come first. */
export const rulesColumn = sql<Rule[]>`coalesce((
  select json_agg(json_build_object(
    'groupId', r.group_id, 'maxLifetimeDays', r.max_lifetime_days, 'requireApproval', r.require_approval,
    'soleOwnerMayApprove', r.sole_owner_may_approve, 'forbidLegacy', r.forbid_legacy,
    'forbidLegacyFrom', r.forbid_legacy_from, 'forbiddenPermissions', r.forbidden_permissions,
    'savedByLineageId', r.saved_by_lineage_id) order by r.group_id nulls first)
  from token_rules r), '[]')`;

export async function readRules(db: Database, where?: SQL): Promise<Rule[]> {
  const rows = await db.select().from(tokenRules).where(where).orderBy(sql`group_id nulls first`);
  return rows.map(({ id: _, ...rule }) => rule);
}

export async function findRule(db: Database, groupId: number | null): Promise<Rule | undefined> {
  return (await readRules(db, isGroup(tokenRules.groupId, groupId)))[0];
}
