import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { findPlaces } from "@/lib/directory/places";
import { treeNameFor } from "@/lib/directory/seen-groups";
import { rangesWithin } from "@/lib/policy/addresses";
import { approvalIn, hasEnded } from "@/lib/policy/approvals";
import { namesIn } from "@/lib/policy/common-grant";
import { liesUnder } from "@/lib/policy/rules";
import { unlocks } from "@/lib/policy/scopes";
import type { Grant } from "@/lib/policy/types";
import { excessOver, type RequestedGrant } from "@/lib/policy/within";
import { addDays, dayOf } from "./days";
import { type Child, escalation, type Parent } from "./escalation";
import type { PlacedStanding } from "./standing";
import type { Token } from "./token";
import { overlaps, partIn, placeGrants } from "./tree";

// The escalation check compares grants. These compare what reviewers have let each token do with its grant.

/** A token that is shut out of a tree cannot take over, or widen, one that works there. */
export async function assertNotLetIn(
  db: Database,
  parent: Parent,
  token: Token,
  grant: RequestedGrant,
  verb: "rotate" | "edit",
): Promise<void> {
  const groupIds = parent.token.exclusions.map(({ groupId }) => groupId);
  if (groupIds.length === 0) return;
  const [home] = token.bot ? await findPlaces(db, null, [token.bot.placeId]) : [];
  for (const tree of await findPlaces(db, null, groupIds)) {
    const keptOut = token.exclusions.some(({ groupId }) => liesUnder(tree, groupId)) || (home && !overlaps(home, tree));
    if (!keptOut && namesIn(partIn(grant, tree)).length > 0)
      throw escalation(`A token that is shut out of a group cannot ${verb} one that works there.`);
  }
}

export async function assertWithinApproval(
  db: Database,
  catalog: Catalog,
  parent: Parent,
  child: Pick<Child, "ownerId" | "grant" | "allowedIps" | "expiresOn"> & { readonly endsOn: string | null },
  { rule }: Pick<PlacedStanding, "rule">,
  verb: "create" | "rotate" | "edit" | "approve",
  now: Date,
): Promise<void> {
  const own = approvalIn(parent.token, rule.groupId);
  const endsBy = (day: string | null): boolean =>
    day === null || child.expiresOn <= day || (child.endsOn !== null && child.endsOn <= day);
  // Only an approved `admin_mode` makes it an admin here, and so lets it hand on a power that it lacks.
  const asApproved = (grant: Grant) => ({
    ownerId: parent.ownerId,
    grant,
    actsAsAdmin: parent.actsAsAdmin && (!parent.switches.adminMode || unlocks(catalog, grant, "admin_mode")),
  });
  const fits =
    own?.approved &&
    !hasEnded(own, now) &&
    endsBy(own.endsOn) &&
    endsBy(addDays(dayOf(parent.token.createdAt), own.approved.lifetimeDays)) &&
    rangesWithin(child.allowedIps, own.approved.allowedIps) &&
    excessOver(catalog, asApproved(own.approved.grant), child).length === 0;
  if (!fits) {
    const where = await treeNameFor(db, catalog, parent.token.userId, rule.groupId);
    throw escalation(`A token can only ${verb} tokens within what has been approved for itself in ${where}.`);
  }
}

/** Rotating another token yields its secret, and with it its approvals. */
export async function assertNoApprovalGained(
  db: Database,
  catalog: Catalog,
  parent: Parent,
  child: Child,
  standings: readonly PlacedStanding[],
  now: Date,
): Promise<void> {
  for (const standing of standings) {
    const { approval } = standing;
    if (!approval?.approved || hasEnded(approval, now)) continue;
    const { grant, allowedIps } = approval.approved;
    const placed = (await placeGrants(db, [grant]))(grant);
    const held = { ...child, grant: placed, allowedIps, endsOn: approval.endsOn };
    await assertWithinApproval(db, catalog, parent, held, standing, "rotate", now);
  }
}
