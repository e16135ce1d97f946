import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { findPlaces } from "@/lib/directory/places";
import { treeNameFor } from "@/lib/directory/seen-groups";
import { findUserById } from "@/lib/directory/users";
import { found } from "@/lib/errors/app-error";
import { approvalIn } from "@/lib/policy/approvals";
import { brokenRule, forbids, GOVERNING, isExempt } from "@/lib/policy/rules";
import { throughToken } from "@/lib/policy/switches";
import type { Rule } from "@/lib/policy/types";
import { holdsAnywhere } from "@/lib/policy/within";
import { type Child, escalation, type Parent } from "./escalation";
import { assertWithinApproval } from "./no-escape";
import { lifetimeOf, ruleFactsOf, type Token } from "./token";
import { partIn } from "./tree";

/** What a token has beside its terms. A new one has no lineage yet. */
export interface Past extends Pick<Token, "createdAt" | "approvals"> {
  readonly lineageId: number | null;
}

/**
 * A token that rules would stop, but for its exemption, can lift them. So whoever makes, takes over or strengthens one
 * must be able to manage those rules already: by the same exemption, or by meeting them with an approval that covers it.
 * Each set of rules is judged alone, since another that stops the child today can be lifted tomorrow.
 */
export async function assertNoExemptionGained(
  db: Database,
  catalog: Catalog,
  parent: Parent,
  child: Child & Past,
  verb: "create" | "rotate" | "edit",
  now: Date,
): Promise<void> {
  const { rules } = parent.token;
  if (rules.length === 0 || !GOVERNING.some((permission) => holdsAnywhere(catalog, child.grant, permission))) return;
  const childOwner = found(await findUserById(db, child.ownerId));
  // Not whom it acts as: a token can drop sudo.
  const parentOwner = found(await findUserById(db, parent.token.userId));

  // Also with Admin Mode off, or a token could switch it on for as long as it takes to make the child.
  const modes = [parent.switches, { ...parent.switches, adminMode: false }];
  const childFacts = { legacy: child.grant.kind === "legacy", lifetimeDays: lifetimeOf(child) };
  const waits = (rule: Rule, token: Pick<Token, "approvals">): boolean =>
    rule.requireApproval && !approvalIn(token, rule.groupId);
  const exemptIn = (rule: Rule) =>
    modes.filter((mode) => isExempt(rule, child.lineageId, throughToken(catalog, mode, childOwner, [child.grant])));

  const waived = rules.filter(
    (rule) => (waits(rule, child) || brokenRule(rule, childFacts, now)) && exemptIn(rule).length > 0,
  );
  const groupIds = waived.flatMap(({ groupId }) => groupId ?? []);
  const groups = groupIds.length > 0 ? await findPlaces(db, null, groupIds) : [];

  for (const rule of waived) {
    const tree = groups.find(({ id }) => id === rule.groupId) ?? null;
    const part = partIn(child.grant, tree);
    if (!GOVERNING.some((each) => holdsAnywhere(catalog, part, each) && !forbids(catalog, rule, each))) continue;

    const exemptToo = exemptIn(rule).every((mode) =>
      isExempt(rule, parent.token.lineageId, throughToken(catalog, mode, parentOwner, [parent.grant])),
    );
    if (!exemptToo && (waits(rule, parent.token) || brokenRule(rule, ruleFactsOf(parent.token), now))) {
      const where = await treeNameFor(db, catalog, parent.token.userId, rule.groupId);
      throw escalation(`A token that is stopped by the rules of ${where} cannot ${verb} one that is exempt from them.`);
    }
    // An answer binds an exempt token too, and a child that has none would be free of it.
    if (waits(rule, child) && !waits(rule, parent.token))
      await assertWithinApproval(db, catalog, parent, { ...child, grant: part, endsOn: null }, { rule }, verb, now);
  }
}
