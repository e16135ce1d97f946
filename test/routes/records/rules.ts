import { tokenApprovals, tokenExclusions, tokenRules } from "@/lib/db/schema/rules";
import { bare } from "@/lib/tokens/ask-approval";
import { findBySecret } from "@/lib/tokens/leaked";
import { lifetimeOf, termsOfToken } from "@/lib/tokens/token";

export default async ({ app, TARGET, arrangements }) => {
  const { id: groupId } = await app.place(TARGET.group);
  // No stronger than a caller who can do nothing but approve it.
  const permissions = ["approve_token_request"];
  const inGroup = await app.issue("colleague", [{ at: TARGET.group, permissions }]);
  const inInstance = await app.issue("colleague", [{ access: "instance", permissions }]);
  const params = { group: { id: inGroup.id }, instance: { id: inInstance.id } };

  // The target is a subgroup, which has rules only if it brought them along in a move.
  const withRules = (tx) => tx.insert(tokenRules).values({ groupId, maxLifetimeDays: 1000 });
  for (const name of [
    "GET /api/v1/groups/:id/rules",
    "PUT /api/v1/groups/:id/rules",
    "GET /api/v1/groups/:id/rules/preview",
  ])
    arrangements.set(name, { before: withRules });

  async function withApprovedCaller(tx, secret) {
    const trees = [groupId, null];
    await tx.insert(tokenRules).values(trees.map((id) => ({ groupId: id, requireApproval: true })));
    const caller = secret && (await findBySecret(tx, secret));
    if (!caller) return;
    const terms = { grant: bare(termsOfToken(caller).grant), allowedIps: [], lifetimeDays: lifetimeOf(caller) };
    const answer = { status: "approved", answered: terms, approved: terms, answeredAt: app.clock.now };
    await tx
      .insert(tokenApprovals)
      .values(trees.map((id) => ({ ...answer, groupId: id, lineageId: caller.lineageId })));
  }
  for (const name of ["GET /api/v1/token_requests", "POST /api/v1/tokens/:id/approve", "POST /api/v1/tokens/:id/deny"])
    arrangements.set(name, { params, before: withApprovedCaller });

  arrangements.set("POST /api/v1/tokens/:id/exclusions", { params });
  arrangements.set("DELETE /api/v1/tokens/:id/exclusions/:group_id", {
    params,
    before: (tx) => tx.insert(tokenExclusions).values({ lineageId: inGroup.lineageId, groupId }),
  });
};
