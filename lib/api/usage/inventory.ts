import { sql } from "drizzle-orm";
import { z } from "zod";
import { inGroup, lensOf, onGroupOrInstance } from "@/lib/api/review/reviewer";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { MAX_ID } from "@/lib/db/columns";
import { AppError } from "@/lib/errors/app-error";
import { blankAsAbsent, list, wholeNumber } from "@/lib/errors/fields";
import { recordAudit } from "@/lib/governance/audit";
import { allOf, integers } from "@/lib/review/conditions";
import { listInventory, type SeenToken } from "@/lib/review/inventory";
import { isLive } from "@/lib/review/lens";
import { MAX_REASON_LENGTH, MAX_TOKENS_AT_ONCE } from "@/lib/review/options";
import { DAY_MS } from "@/lib/tokens/days";
import { lockLineages } from "@/lib/tokens/lock";
import { PROPOSED } from "@/lib/usage/past";
import { loadSurplus, type Surplus } from "@/lib/usage/surplus";

export const usageSchema = z
  .object({
    since: z.iso.datetime().describe("Every call from then on was logged."),
    unused: z.array(z.string()).describe("The assignable permissions that it holds, and needed nowhere."),
    can_shrink: z.boolean(),
    proposed_at: z.iso.datetime().nullable(),
  })
  .nullable()
  .describe("Null without enough data, and for a token that is not seen whole.");

/** Only for tokens that are seen whole: what a token does not use in one group says what it does elsewhere. */
export function surplusOf(
  { db, catalog, services, now }: Pick<RequestContext, "db" | "catalog" | "services" | "now">,
  tokens: readonly SeenToken[],
): Promise<Map<number, Surplus>> {
  const examined = tokens
    .filter(({ whole, revokedAt }) => whole && !revokedAt)
    .map(({ id, lineageId, owner, kind, scopes, legacyScopes }) => ({
      id,
      lineageId,
      ownerId: owner.id,
      isBot: kind !== "personal",
      grant: legacyScopes
        ? ({ kind: "legacy", scopes: legacyScopes, tokenType: kind } as const)
        : ({ kind: "granular", scopes } as const),
    }));
  return loadSurplus(db, catalog, services.decisions, examined, now);
}

export const usageJson = (surplus: Surplus | undefined): z.output<typeof usageSchema> =>
  surplus
    ? {
        since: surplus.since.toISOString(),
        unused: [...surplus.unused],
        can_shrink: surplus.shrinkable,
        proposed_at: surplus.proposedAt?.toISOString() ?? null,
      }
    : null;

const SKIPPED = ["not_enough_data", "already_fits", "sent_today"] as const;

function whySkipped(surplus: Surplus | undefined, now: Date): (typeof SKIPPED)[number] | null {
  if (!surplus) return "not_enough_data";
  if (!surplus.shrinkable) return "already_fits";
  return surplus.proposedAt && now.getTime() - surplus.proposedAt.getTime() < DAY_MS ? "sent_today" : null;
}

export const proposalRoute: Route = route({
  method: "POST",
  base: "/api/v1",
  path: "/admin/tokens/proposals",
  summary: "Send tokens' keepers the proposal to shrink them",
  authorization: onGroupOrInstance("review_token_inventory"),
  status: 200,
  params: inGroup
    .extend({
      token_ids: list(wholeNumber.pipe(z.int().max(MAX_ID)), { min: 1 }).refine(
        (ids) => ids.length <= MAX_TOKENS_AT_ONCE,
        `has too many entries (maximum is ${MAX_TOKENS_AT_ONCE})`,
      ),
      comment: blankAsAbsent(z.string().trim().max(MAX_REASON_LENGTH)).describe("The keepers see it."),
    })
    .strict(),
  returns: z.object({
    sent: z.array(z.int()),
    skipped: z.array(z.object({ id: z.int(), why: z.enum(SKIPPED) })),
  }),
  example: { token_ids: [3] },
  handle: async (context) => {
    const { catalog, services, actor, params, now } = context;
    const ids = [...new Set(params.token_ids)];
    const lens = await lensOf(context);
    return context.db.transaction(async (db) => {
      await lockLineages(db, ids);
      const where = allOf(sql`tokens.id = any(${integers(ids)})`, isLive(lens), lens.listed);
      const { items } = await listInventory(db, lens, { where }, { page: 1, per_page: ids.length });
      const absent = ids.find((id) => !items.some((token) => token.id === id));
      if (absent !== undefined)
        throw new AppError("not_found", `token_ids has ${absent}, which is no live token in this inventory`, {
          field: "token_ids",
        });
      const surplus = await surplusOf({ db, catalog, services, now }, items);
      const skipped = ids.flatMap((id) => {
        const why = whySkipped(surplus.get(id), now);
        return why ? { id, why } : [];
      });
      const sent = ids.filter((id) => !skipped.some((each) => each.id === id));
      const after = { groupId: lens.group?.id ?? null, comment: params.comment };
      await recordAudit(
        db,
        actor,
        sent.map((targetId) => ({ action: PROPOSED, targetType: "token", targetId, after })),
      );
      return { sent, skipped };
    });
  },
});
