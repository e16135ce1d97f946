import { z } from "zod";
import { scopeJson, scopeSchema } from "@/lib/api/rest/token-json";
import type { RequestContext } from "@/lib/api/route";
import { approvalIn } from "@/lib/policy/approvals";
import { fingerprintOf } from "@/lib/tokens/answer";
import { APPROVAL_STATES, approvalState, wideningOver } from "@/lib/tokens/standing";
import { idOfTree, type TokenInTree, type Tree } from "@/lib/tokens/tree";
import { loadLastUse, loadPeople, summaryOf, summarySchema } from "./token-summary";

export const requestSchema = summarySchema.extend({
  group_id: z.int().nullable(),
  state: z.enum(APPROVAL_STATES),
  version: z.int(),
  fingerprint: z.string(),
  description: z.string().nullable(),
  approval_reason: z.string().nullable(),
  requested_by: z.array(z.string()),
  access_level: z.int().nullable().describe("The role of a group or project token."),
  allowed_ips: z.array(z.string()),
  scopes: z.array(z.string()),
  granular_scopes: z.array(scopeSchema).describe("Only those that touch the group's tree."),
  widening: z
    .object({ permissions: z.array(z.string()), allowed_ips: z.boolean(), lifetime: z.boolean() })
    .nullable()
    .describe("What goes beyond the earlier approval; null when there is none."),
  answer: z
    .object({
      by: z.string().nullable(),
      at: z.iso.datetime(),
      comment: z.string().nullable(),
      struck: z.array(z.string()),
      expires_at: z.iso.date().nullable(),
    })
    .nullable(),
});
export type RequestJson = z.output<typeof requestSchema>;

/** Reads the people of all these requests at once, and returns the presenter. */
export async function loadRequestJson(
  { db, catalog, now }: RequestContext,
  tree: Tree,
  requests: readonly TokenInTree[],
): Promise<(asked: TokenInTree) => RequestJson> {
  const groupId = idOfTree(tree);
  const people = await loadPeople(
    db,
    requests.flatMap(({ token }) =>
      [token.userId, token.requesterIds, approvalIn(token, groupId)?.reviewerId ?? []].flat(),
    ),
  );
  const lastUse = await loadLastUse(
    db,
    groupId,
    requests.map(({ token }) => token),
  );
  return (asked) => {
    const { token, part } = asked;
    const approval = approvalIn(token, groupId);
    const widening = approval?.approved && wideningOver(catalog, asked, approval.approved);
    return {
      ...summaryOf(token, people, lastUse(token)),
      group_id: groupId,
      state: approvalState(catalog, asked, groupId, now),
      version: token.version,
      fingerprint: fingerprintOf(asked, groupId),
      description: token.description,
      approval_reason: token.approvalReason,
      requested_by: token.requesterIds.flatMap((id) => people.get(id)?.username ?? []),
      access_level: token.bot?.accessLevel ?? null,
      allowed_ips: token.allowedIps,
      scopes: part.kind === "legacy" ? [...part.scopes] : ["granular"],
      granular_scopes: (part.kind === "legacy" ? [] : part.scopes).map((scope) =>
        scopeJson({ ...scope, placeType: scope.place?.type ?? null }),
      ),
      widening: widening
        ? { permissions: [...widening.names], allowed_ips: widening.addresses, lifetime: widening.lifetime }
        : null,
      answer: approval
        ? {
            by: people.get(approval.reviewerId ?? 0)?.username ?? null,
            at: new Date(approval.answeredAt).toISOString(),
            comment: approval.comment,
            struck: [...approval.struck],
            expires_at: approval.endsOn,
          }
        : null,
    };
  };
}
