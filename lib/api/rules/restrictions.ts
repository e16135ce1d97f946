import { z } from "zod";
import { tokenNeeds } from "@/lib/api/calls/token-needs";
import { reachableToken } from "@/lib/api/rest/token-access";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { seenGroupPaths } from "@/lib/directory/seen-groups";
import { hasEnded } from "@/lib/policy/approvals";
import { RULE_NAMES } from "@/lib/policy/types";
import { loadStandings, type PlacedStanding } from "@/lib/tokens/standing";
import { stateOf, type Token } from "@/lib/tokens/token";

const restrictionSchema = z.object({
  rule: z
    .enum(RULE_NAMES)
    .exclude(["permission_struck"])
    .or(z.literal("approved"))
    .describe("`require_approval` while it waits."),
  group: z.object({ id: z.int(), full_path: z.string() }).nullable().describe("Null for the instance."),
  permissions: z.array(z.string()).describe("Those that are forbidden or struck."),
  date: z.iso.date().nullable().describe("When legacy tokens stop, or the approval ends."),
  max_lifetime_days: z.int().nullable(),
  comment: z.string().nullable(),
  earlier_approval: z.boolean().describe("Whether what was approved before still works."),
});
export type RestrictionJson = z.output<typeof restrictionSchema>;

const BLANK = { permissions: [], date: null, max_lifetime_days: null, comment: null, earlier_approval: false };
const BY_STATE = {
  pending: "require_approval",
  approved: "approved",
  denied: "approval_denied",
  ended: "approval_ended",
} as const;

function restrictionsIn(token: Token, standing: PlacedStanding, now: Date): RestrictionJson[] {
  const { rule, tree, broken, forbidden, state, approval } = standing;
  const here = { ...BLANK, group: tree && { id: tree.id, full_path: tree.fullPath } };
  const found: RestrictionJson[] = [];
  if (broken === "max_lifetime_days") found.push({ ...here, rule: broken, max_lifetime_days: rule.maxLifetimeDays });
  if (token.legacyScopes && rule.forbidLegacy && (rule.forbidLegacyFrom ?? "") < token.expiresOn)
    found.push({ ...here, rule: "forbid_legacy", date: broken === "forbid_legacy" ? null : rule.forbidLegacyFrom });
  if (forbidden.length > 0) found.push({ ...here, rule: "forbidden_permissions", permissions: [...forbidden] });
  if (state) {
    found.push({
      ...here,
      rule: BY_STATE[state],
      permissions: [...(approval?.struck ?? [])],
      date: approval?.endsOn ?? null,
      comment: state === "pending" ? null : (approval?.comment ?? null),
      earlier_approval: state !== "approved" && !!approval?.approved && !hasEnded(approval, now),
    });
  }
  return found;
}

/** Reads what is needed for all these tokens at once. The lookup gives what rules and reviewers do to one that is alive. */
export async function loadRestrictions(
  { db, catalog, user, now }: RequestContext,
  tokens: readonly Token[],
): Promise<(token: Token) => RestrictionJson[]> {
  const live = tokens.filter((token) => !["revoked", "expired"].includes(stateOf(token, now)));
  const standingsOf = await loadStandings(db, catalog, live, now);
  const standings = new Map(live.map((token) => [token, standingsOf(token)]));
  const paths = await seenGroupPaths(db, user.id, [
    ...live.flatMap(({ exclusions }) => exclusions.map(({ groupId }) => groupId)),
    ...[...standings.values()].flat().flatMap(({ tree }) => tree?.id ?? []),
  ]);
  const shutOuts = ({ exclusions }: Token): RestrictionJson[] =>
    exclusions.map(({ groupId: id, reason }) => ({
      ...BLANK,
      rule: "excluded",
      group: { id, full_path: paths.get(id) ?? "" },
      comment: reason,
    }));
  return (token) => {
    const seen = standings.get(token)?.filter(({ tree }) => !tree || paths.has(tree.id));
    return seen ? [...shutOuts(token), ...seen.flatMap((standing) => restrictionsIn(token, standing, now))] : [];
  };
}

export const restrictionsRoute: Route = route({
  method: "GET",
  base: "/api/v1",
  path: "/tokens/:id/restrictions",
  furtherNeeds: tokenNeeds("read"),
  summary: "Show where a token waits, is approved, breaks a rule or is shut out",
  authorization: { permissions: ["read_personal_access_token"], boundaryType: "user" },
  params: z.object({ id: z.string() }),
  returns: z.array(restrictionSchema),
  handle: async (context) => {
    const token = await reachableToken(context, context.params.id, "read");
    return (await loadRestrictions(context, [token]))(token);
  },
});
