import { isDeepStrictEqual } from "node:util";
import { z } from "zod";
import { currentNames } from "@/lib/catalog/renames";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { tokenRules } from "@/lib/db/schema/rules";
import { boolean, day, list, wholeNumber } from "@/lib/errors/fields";
import { type Actor, type AuditEvent, recordAudit } from "@/lib/governance/audit";
import { findRule, isGroup } from "@/lib/governance/rules";
import { NO_RULE } from "@/lib/policy/rules";
import type { Caller, Rule } from "@/lib/policy/types";
import { requestEvent } from "./ask-approval";
import { MAX_RULE_LIFETIME_DAYS, MAX_TEXT_LENGTH } from "./limits";
import { lockRules } from "./lock";
import { refuse } from "./resolve-scopes";
import { approvalState } from "./standing";
import type { TokenServices } from "./store";
import { idOfTree, liveTokensIn, type Tree } from "./tree";

/** A query string has no null, so there an empty value clears. */
const clearable = <S extends z.ZodType>(schema: S) =>
  z.preprocess((value) => (value === "" ? null : value), schema.nullable()).optional();

/** What is left out stays as it is. Null clears a rule. */
export const ruleChanges = z.strictObject({
  max_lifetime_days: clearable(
    wholeNumber.refine(
      (days) => days >= 1 && days <= MAX_RULE_LIFETIME_DAYS,
      `must be from 1 to ${MAX_RULE_LIFETIME_DAYS}`,
    ),
  ),
  require_approval: clearable(boolean),
  sole_owner_may_approve: clearable(boolean),
  forbid_legacy: clearable(z.union([boolean, day], "must be true, false or a date")).describe(
    "True, or the day from which they are forbidden.",
  ),
  forbidden_permissions: clearable(list(z.string().max(MAX_TEXT_LENGTH))).describe("Assignable permissions."),
});
export type RuleChanges = z.output<typeof ruleChanges>;

/** Only a top-level group can begin to have rules. One that was moved under another keeps them, and can lift them. */
export async function rulesOfTree(db: Database, tree: Tree): Promise<Rule> {
  const stored = await findRule(db, idOfTree(tree));
  if (!stored && tree?.ancestorIds.length)
    throw refuse("id", "names a subgroup; rules are set on its top-level group, and hold in all of that tree");
  return stored ?? { ...NO_RULE, groupId: idOfTree(tree) };
}

export function withChanges(catalog: Catalog, rule: Rule, changes: RuleChanges): Rule {
  const { max_lifetime_days, require_approval, sole_owner_may_approve, forbid_legacy, forbidden_permissions } = changes;
  for (const name of forbidden_permissions ?? []) {
    if (catalog.assignable.has(name) || rule.forbiddenPermissions.includes(name)) continue;
    const successors = currentNames(catalog, [name]);
    if (!successors.includes(name))
      throw refuse("forbidden_permissions", `has ${name}, which was renamed; forbid ${successors.join(" and ")}`);
    const holder = catalog.bundlesByRaw.get(name)?.find(({ offered }) => offered);
    throw refuse(
      "forbidden_permissions",
      holder
        ? `has ${name}, a raw permission; forbid ${holder.name}, which holds it`
        : `has an unknown permission: ${name}`,
    );
  }
  return {
    ...rule,
    ...(max_lifetime_days !== undefined && { maxLifetimeDays: max_lifetime_days }),
    ...(require_approval !== undefined && { requireApproval: require_approval === true }),
    ...(sole_owner_may_approve !== undefined && { soleOwnerMayApprove: sole_owner_may_approve === true }),
    ...(forbid_legacy !== undefined && {
      forbidLegacy: Boolean(forbid_legacy),
      forbidLegacyFrom: typeof forbid_legacy === "string" ? forbid_legacy : null,
    }),
    ...(forbidden_permissions !== undefined && { forbiddenPermissions: [...new Set(forbidden_permissions)].sort() }),
  };
}

const settingsOf = ({ groupId: _, savedByLineageId: __, ...settings }: Omit<Rule, "groupId"> & Partial<Rule>): object =>
  settings;

async function requestsBegun(tx: Database, catalog: Catalog, tree: Tree, now: Date): Promise<AuditEvent[]> {
  const events: AuditEvent[] = [];
  for await (const asked of liveTokensIn(tx, tree, now)) {
    if (approvalState(catalog, asked, idOfTree(tree), now) === "pending")
      events.push(requestEvent(asked.token, idOfTree(tree)));
  }
  return events;
}

export function changeRules(
  { db, catalog }: TokenServices,
  { tree, changes, caller, actor }: { tree: Tree; changes: RuleChanges; caller: Caller | null; actor: Actor },
): Promise<Rule> {
  return db.transaction(async (tx) => {
    await lockRules(tx, idOfTree(tree));
    const before = await rulesOfTree(tx, tree);
    const savedByLineageId = caller?.kind === "token" ? caller.token.ruleFacts.lineageId : null;
    const after = { ...withChanges(catalog, before, changes), savedByLineageId };
    if (isDeepStrictEqual(settingsOf(before), settingsOf(after))) return before;

    await tx.delete(tokenRules).where(isGroup(tokenRules.groupId, after.groupId));
    if (!isDeepStrictEqual(settingsOf(after), settingsOf(NO_RULE)))
      await tx.insert(tokenRules).values({ ...after, forbiddenPermissions: [...after.forbiddenPermissions] });
    const targetType = tree ? "group" : "instance";
    const change = { before: settingsOf(before), after: settingsOf(after) };
    await recordAudit(tx, actor, [
      { action: "rules.updated", targetType, targetId: tree?.id ?? 0, ...change },
      ...(after.requireApproval && !before.requireApproval ? await requestsBegun(tx, catalog, tree, actor.now) : []),
    ]);
    return after;
  });
}
