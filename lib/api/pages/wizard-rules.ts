import { and, inArray, sql } from "drizzle-orm";
import type { RequestContext } from "@/lib/api/route";
import { type RulesJson, rulesJson } from "@/lib/api/rules/rule-routes";
import { places } from "@/lib/db/schema/directory";
import { readRules } from "@/lib/governance/rules";

export interface WizardRule extends RulesJson {
  /** Null for the instance. */
  readonly path: string | null;
  /** The raw permissions in the forbidden ones. */
  readonly forbiddenRaw: readonly string[];
}

/** The instance's rules, and those of each group in whose tree the visitor can see something. */
export async function rulesAround({ db, catalog, user }: RequestContext): Promise<WizardRule[]> {
  const rules = await readRules(db);
  const seesInside = sql`(
    exists (select 1 from memberships m join places p on p.id = m.place_id where m.user_id = ${user.id}
      and (places.id = any(p.ancestor_ids || p.id) or p.id = any(places.ancestor_ids)))
    or exists (select 1 from places p where (p.id = places.id or p.ancestor_ids @> array[places.id]) and p.visibility <> 'private'))`;
  const groupIds = rules.flatMap(({ groupId }) => groupId ?? []);
  const groups = await db
    .select()
    .from(places)
    .where(and(inArray(places.id, groupIds), user.admin ? undefined : seesInside));
  return rules.flatMap((rule) => {
    const path = rule.groupId === null ? null : groups.find(({ id }) => id === rule.groupId)?.fullPath;
    const forbiddenRaw = rule.forbiddenPermissions.flatMap((name) => catalog.assignable.get(name)?.permissions ?? []);
    return path === undefined ? [] : { ...rulesJson(rule), path, forbiddenRaw };
  });
}
