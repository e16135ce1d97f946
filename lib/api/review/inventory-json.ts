import { z } from "zod";
import { scopeJson, scopeSchema, tokenSchema } from "@/lib/api/rest/token-json";
import type { RequestContext } from "@/lib/api/route";
import { surplusOf, usageJson, usageSchema } from "@/lib/api/usage/inventory";
import { TOKEN_TYPES } from "@/lib/catalog/types";
import { REVIEW_STANDINGS } from "@/lib/review/attention";
import type { Selection } from "@/lib/review/filter";
import { bundlesHolding } from "@/lib/review/holders";
import type { SeenScope, SeenToken } from "@/lib/review/inventory";
import type { Lens } from "@/lib/review/lens";
import { fingerprintOf } from "@/lib/review/mark-reviewed";
import { FINDINGS, TOKEN_BREADTHS } from "@/lib/review/options";
import { whyFound } from "@/lib/review/reasons";
import { loadStops, STOP_KINDS, type Stop } from "@/lib/review/stops";
import { dayOf } from "@/lib/tokens/days";

const role = z.object({ access_level: z.int(), title: z.string() }).nullable();

export const inventoryTokenSchema = tokenSchema
  .omit({ version: true, successor_id: true, overlap_ends_at: true })
  .extend({
    granular_scopes: z
      .array(
        scopeSchema.extend({
          path: z.string().nullable(),
          matches: z.boolean().describe("It covers the place, and holds the permission, that the filter names."),
        }),
      )
      .optional(),
    kind: z.enum(TOKEN_TYPES),
    state: z.enum(["active", "paused", "revoked", "expired"]),
    owner: z.object({ id: z.int(), username: z.string(), name: z.string(), admin: z.boolean(), blocked: z.boolean() }),
    role: role.describe(
      "The owner's, on the place in `reaches`, or else on the group, or else a bot's on its own place.",
    ),
    resource_path: z.string().optional(),
    whole: z.boolean().describe("False when only what touches the group is shown, whether or not there is more."),
    breadth: z.enum(TOKEN_BREADTHS),
    stops: z.array(
      z.object({
        kind: z.enum(STOP_KINDS),
        group: z.object({ id: z.int(), path: z.string() }).nullable(),
        why: z.string().nullable(),
      }),
    ),
    findings: z.array(z.object({ finding: z.enum(FINDINGS), why: z.string() })),
    needs_attention: z.boolean(),
    review: z
      .object({
        by: z.string().nullable(),
        at: z.iso.datetime(),
        due_at: z.iso.datetime(),
        note: z.string().nullable(),
        standing: z.enum(REVIEW_STANDINGS),
      })
      .nullable(),
    usage: usageSchema,
    fingerprint: z.string(),
  });
export type InventoryToken = z.output<typeof inventoryTokenSchema>;

function matches(
  { catalog }: Lens,
  { place, below, permissions }: Selection,
  token: SeenToken,
  scope: SeenScope,
): boolean {
  const holding = permissions && bundlesHolding(catalog, permissions);
  if (holding && !scope.permissions.some((name) => holding.has(name))) return false;
  if (!place || scope.access === "all_memberships") return true;
  if (scope.access === "personal_projects") return place.ownerUserId === token.owner.id;
  if (scope.placeId === null) return false;
  return (
    [place.id, ...place.ancestorIds].includes(scope.placeId) || Boolean(below && scope.ancestorIds?.includes(place.id))
  );
}

function stateOf({ revokedAt, expiresOn, paused }: SeenToken, now: Date): InventoryToken["state"] {
  if (revokedAt) return "revoked";
  if (expiresOn <= dayOf(now)) return "expired";
  return paused ? "paused" : "active";
}

/** Built from the `SeenToken` alone, so it cannot show what the lens hides. */
function inventoryJson(
  lens: Lens,
  selection: Selection,
  token: SeenToken,
  stops: Stop[],
): Omit<InventoryToken, "usage"> {
  const { id, name, description, owner, kind, home, review, legacyScopes, paused, whole, breadth } = token;
  const state = stateOf(token, lens.now);
  const active = state === "active" || state === "paused";
  const level = token.accessLevel ?? home?.accessLevel ?? null;
  const scopes = token.scopes.map((scope) => ({
    ...scopeJson(scope),
    path: scope.path,
    matches: matches(lens, selection, token, scope),
  }));
  return {
    id,
    name,
    description,
    revoked: state === "revoked",
    active,
    created_at: token.createdAt.toISOString(),
    last_used_at: token.lastUsedAt?.toISOString() ?? null,
    last_used_ips: token.lastUsedIps,
    expires_at: token.expiresOn,
    user_id: owner.id,
    scopes: legacyScopes ?? ["granular"],
    granular: legacyScopes === null,
    ...(legacyScopes ? {} : { granular_scopes: scopes }),
    paused,
    allowed_ips: token.allowedIps,
    rate_limit_per_minute: token.rateLimitPerMinute,
    ...(home &&
      kind !== "personal" && {
        access_level: home.accessLevel,
        resource_type: kind,
        resource_id: home.id,
        resource_path: home.path,
      }),
    kind,
    state,
    owner,
    role:
      level === null ? null : { access_level: level, title: lens.catalog.roles.get(level)?.title ?? `Level ${level}` },
    whole,
    breadth,
    stops: active ? stops : [],
    findings: token.findings.map((finding) => ({ finding, why: whyFound(lens, token, finding) })),
    needs_attention: token.needsAttention,
    review: review && {
      by: review.by,
      at: new Date(review.at).toISOString(),
      due_at: new Date(review.dueAt).toISOString(),
      note: review.note,
      standing: review.standing,
    },
    fingerprint: fingerprintOf(token),
  };
}

export async function inventoryRows(
  context: RequestContext,
  lens: Lens,
  selection: Selection,
  tokens: readonly SeenToken[],
): Promise<InventoryToken[]> {
  const stopsOf = await loadStops(context.db, lens, tokens);
  const surplus = await surplusOf(context, tokens);
  return tokens.map((token) => ({
    ...inventoryJson(lens, selection, token, stopsOf(token)),
    usage: usageJson(surplus.get(token.id)),
  }));
}
