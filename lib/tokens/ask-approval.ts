import { and, eq } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { tokenApprovals } from "@/lib/db/schema/rules";
import { tokens } from "@/lib/db/schema/tokens";
import { type Actor, type AuditEvent, recordAudit } from "@/lib/governance/audit";
import { isGroup } from "@/lib/governance/rules";
import { rangesWithin } from "@/lib/policy/addresses";
import { hasEnded } from "@/lib/policy/approvals";
import { commonGrant } from "@/lib/policy/common-grant";
import type { Grant, ReviewedTerms } from "@/lib/policy/types";
import { standingsOf } from "./standing";
import { storedForm } from "./store";
import { type Token, termsOfToken } from "./token";
import { placeGrants } from "./tree";

/** A grant without the rows of its places, which must be read afresh each time. */
export const bare = (grant: Grant): Grant =>
  grant.kind === "legacy" ? grant : { kind: "granular", scopes: storedForm(grant).scopes };

export const requestEvent = ({ id, version, approvalReason }: Token, groupId: number | null): AuditEvent => ({
  action: "token.approval_requested",
  targetType: "token",
  targetId: id,
  after: { groupId, version, reason: approvalReason },
});

/**
 * After a token is made, widened or rotated: notes who asked, and writes a request for each tree where it now waits.
 * With `onlyNew`, not for those where it waited before.
 */
export async function askApproval(
  tx: Database,
  catalog: Catalog,
  { before, after, onlyNew = false }: { before?: Token; after: Token; onlyNew?: boolean },
  actor: Actor,
): Promise<void> {
  const waitsIn = async (token: Token): Promise<(number | null)[]> =>
    (await standingsOf(tx, catalog, token, actor.now))
      .filter(({ state }) => state === "pending")
      .map(({ rule }) => rule.groupId);
  const waited = before ? await waitsIn(before) : [];
  // Earlier requesters are forgotten only once all that they asked for is approved, and someone else takes the token on.
  const settled =
    waited.length === 0 &&
    actor.userId !== after.userId &&
    !!before?.approvals.length &&
    before.approvals.every(({ status, struck, endsOn }) => status === "approved" && struck.length === 0 && !endsOn);
  const requesterIds = [...new Set([...(settled ? [] : (before?.requesterIds ?? [])), actor.userId ?? []].flat())];
  await tx.update(tokens).set({ requesterIds }).where(eq(tokens.id, after.id));
  const asked = (await waitsIn(after)).filter((groupId) => !onlyNew || !waited.includes(groupId));
  await recordAudit(
    tx,
    actor,
    asked.map((groupId) => requestEvent(after, groupId)),
  );
}

/**
 * After an edit: what the token gave up is no longer approved, so taking it back is a widening.
 * With `askAgain`, a denial or an approval that has ended goes back to its reviewers. Returns whether one did.
 */
export async function followEdit(
  tx: Database,
  catalog: Catalog,
  token: Token,
  askAgain: boolean,
  now: Date,
): Promise<boolean> {
  if (token.approvals.length === 0) return false;
  const { grant, allowedIps } = termsOfToken(token);
  const reviewed = token.approvals.flatMap(({ answered, approved }) => [answered.grant, approved?.grant ?? []].flat());
  const placed = await placeGrants(tx, [grant, ...reviewed]);
  const narrowed = (terms: ReviewedTerms): ReviewedTerms => ({
    grant: bare(commonGrant(catalog, token.userId, placed(terms.grant), placed(grant))),
    allowedIps: rangesWithin(allowedIps, terms.allowedIps) ? allowedIps : terms.allowedIps,
    lifetimeDays: terms.lifetimeDays,
  });
  const reopened = token.approvals.filter((each) => askAgain && (each.status === "denied" || hasEnded(each, now)));
  for (const approval of token.approvals) {
    await tx
      .update(tokenApprovals)
      .set({
        answered: narrowed(approval.answered),
        approved: approval.approved && narrowed(approval.approved),
        status: reopened.includes(approval) ? "asked_again" : approval.status,
      })
      .where(and(eq(tokenApprovals.lineageId, token.lineageId), isGroup(tokenApprovals.groupId, approval.groupId)));
  }
  return reopened.length > 0;
}
