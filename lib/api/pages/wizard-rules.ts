import type { RequestContext } from "@/lib/api/route";
import { type RulesJson, rulesJson } from "@/lib/api/rules/rule-routes";
import { seenGroupPaths } from "@/lib/directory/seen-groups";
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
  const groupIds = rules.flatMap(({ groupId }) => groupId ?? []);
  const paths = await seenGroupPaths(db, user.id, groupIds);
  return rules.flatMap((rule) => {
    const path = rule.groupId === null ? null : paths.get(rule.groupId);
    const forbiddenRaw = rule.forbiddenPermissions.flatMap((name) => catalog.assignable.get(name)?.permissions ?? []);
    return path === undefined ? [] : { ...rulesJson(rule), path, forbiddenRaw };
  });
}
