import { z } from "zod";
import { askerKnows, askerReaches } from "@/lib/api/calls/place-finder";
import { callingToken, reachableToken } from "@/lib/api/rest/token-access";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { BOUNDARY_TYPES } from "@/lib/catalog/types";
import { found } from "@/lib/errors/app-error";
import { bundlesGranting } from "@/lib/policy/missing";
import { asGranularScopes } from "@/lib/policy/smallest-scopes";
import { ACCESS_VALUES } from "@/lib/policy/types";
import { findNewest } from "@/lib/tokens/token";
import type { Mending, Obstacle } from "@/lib/usage/mend";
import { PERIOD_CAUSES } from "@/lib/usage/period";
import { FAILURE_CAUSES } from "@/lib/usage/replay";
import type { Use } from "@/lib/usage/uses";
import { advise, recentDenials } from "./advise";
import { gathered } from "./call-view";
import { days, flushLog, tokenId } from "./keepers";

const call = z.object({
  operation: z.string(),
  boundary: z.object({ type: z.enum(BOUNDARY_TYPES), id: z.int().nullable() }).nullable(),
  count: z.int(),
  last_at: z.iso.datetime(),
});

const adviceSchema = z.object({
  enough_data: z.boolean().describe("False when the period holds no call that needed the token's grant."),
  granular_scopes: z
    .array(
      z.object({
        access: z.enum(ACCESS_VALUES),
        permissions: z.array(z.string()),
        project_ids: z.array(z.int()).optional(),
        group_ids: z.array(z.int()).optional(),
      }),
    )
    .nullable()
    .describe("The narrower grant, as an edit takes it. Null without enough data."),
  unused: z.array(z.string()).describe("The assignable permissions that it holds, and needed nowhere."),
  denied: z
    .array(
      call.extend({
        reason: z.string(),
        missing: z.array(z.string()).describe("What would mend it. Empty when no scope would."),
        addresses: z.array(z.string()),
      }),
    )
    .describe("Recent denials that would happen again. The proposal never includes what they lack."),
  period: z.object({ from: z.iso.datetime(), to: z.iso.datetime(), limited_by: z.enum(PERIOD_CAUSES) }),
  replay: z.object({ calls: z.int(), would_fail: z.array(call.extend({ cause: z.enum(FAILURE_CAUSES) })) }).nullable(),
  id: z.int().describe("The newest of the token's lineage, which the advice is for."),
  version: z.int(),
});

/** As in a denial, a token learns the id only of a place that it reaches. Calls on all others are counted together. */
const asTold = <U extends Use>(asker: RequestContext, use: U): U =>
  use.at && askerKnows(asker, use.at) ? use : { ...use, placeId: null };

function callJson({
  operation,
  count,
  lastAt,
  uses: [use],
}: ReturnType<typeof gathered<Use>>[number]): z.output<typeof call> {
  const boundary = use?.at ? { type: use.at.type, id: "id" in use.at ? use.placeId : null } : null;
  return { operation, boundary, count, last_at: lastAt };
}

/** Where the asker does not reach, it hears what the call was told, and nothing of the owner's role. */
function withoutRole(asker: RequestContext, { use, reason }: Obstacle): { reason: string; missing: string[] } | null {
  const { at, permission, outcome } = use;
  if (reason !== "role_too_low" || !at || permission === null || askerReaches(asker, at)) return null;
  const bundles = outcome === reason ? [] : bundlesGranting(asker.catalog, [permission], at.type);
  return { reason: outcome, missing: bundles.map(({ name }) => name) };
}

function deniedJson(asker: RequestContext, { additions, obstacles }: Mending): z.output<typeof adviceSchema>["denied"] {
  const denials = [
    ...additions.flatMap(({ name, denials: some }) => some.map((use) => ({ ...use, missing: [name] }))),
    ...obstacles.map((obstacle) => {
      const { use, reason } = obstacle;
      const isOurs = reason === "sudo" || reason === "not_grantable";
      return {
        ...use,
        reason: isOurs ? use.outcome : reason,
        missing: [] as string[],
        ...withoutRole(asker, obstacle),
      };
    }),
  ].map((use) => asTold(asker, use));
  // Or their order would tell which of them the owner's role stands in the way of.
  const keyOf = ({ reason, operation, at, placeId, permission, lastAt }: (typeof denials)[number]): string =>
    [reason, operation, at?.type, placeId, permission, lastAt.getTime()].join(" ");
  denials.sort((a, b) => keyOf(a).localeCompare(keyOf(b), "en"));
  return [...new Set(denials.map(({ reason }) => reason))].flatMap((reason) =>
    gathered(denials.filter((each) => each.reason === reason)).map((each) => ({
      ...callJson(each),
      reason,
      missing: [...new Set(each.uses.flatMap(({ missing }) => missing))].sort(),
      addresses: [...each.addresses],
    })),
  );
}

export const adviceRoute: Route = route({
  method: "GET",
  base: "/api/v1",
  path: "/tokens/:id/advice",
  summary: "Show the narrower grant that a token's use calls for, and its recent denials",
  authorization: { permissions: ["read_personal_access_token"], boundaryType: "user" },
  params: tokenId.extend({ days }),
  returns: adviceSchema,
  handle: async (context) => {
    const { db, params, now } = context;
    const named = params.id === "self" ? await callingToken(context) : await reachableToken(context, params.id, "read");
    const token = found(await findNewest(db, named.lineageId));
    await flushLog(context);
    const { period, subject, proposal } = await advise(context, token, params);
    return {
      enough_data: proposal !== null,
      granular_scopes: proposal && asGranularScopes(proposal.scopes),
      unused: [...(proposal?.unused ?? [])],
      denied: deniedJson(context, await recentDenials(context, token, subject)),
      period: { from: period.since.toISOString(), to: now.toISOString(), limited_by: period.cause },
      replay: proposal && {
        calls: proposal.replay.calls,
        would_fail: FAILURE_CAUSES.flatMap((cause) =>
          gathered(
            proposal.replay.failures.flatMap((each) => (each.cause === cause ? asTold(context, each.use) : [])),
          ).map((each) => ({
            ...callJson(each),
            cause,
          })),
        ),
      },
      id: token.id,
      version: token.version,
    };
  },
});
