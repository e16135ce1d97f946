import { z } from "zod";
import { ACCESS_VALUES } from "@/lib/policy/types";
import type { Issued } from "@/lib/tokens/store";
import { type StoredScope, stateOf, type Token } from "@/lib/tokens/token";

export const scopeSchema = z.object({
  access: z.enum(ACCESS_VALUES),
  permissions: z.array(z.string()),
  project_id: z.int().nullable(),
  group_id: z.int().nullable(),
});

export const scopeJson = ({ access, permissions, placeId, placeType }: StoredScope): z.output<typeof scopeSchema> => ({
  access,
  permissions: [...permissions],
  project_id: placeType === "project" ? placeId : null,
  group_id: placeType === "group" ? placeId : null,
});

export const tokenSchema = z.object({
  id: z.int(),
  name: z.string(),
  description: z.string().nullable(),
  revoked: z.boolean(),
  active: z.boolean(),
  created_at: z.iso.datetime(),
  last_used_at: z.iso.datetime().nullable(),
  last_used_ips: z.array(z.string()),
  expires_at: z.iso.date(),
  user_id: z.int(),
  scopes: z.array(z.string()),
  granular: z.boolean(),
  granular_scopes: z.array(scopeSchema).optional(),
  paused: z.boolean(),
  allowed_ips: z.array(z.string()),
  rate_limit_per_minute: z.int().nullable(),
  version: z.int(),
  successor_id: z.int().nullable(),
  overlap_ends_at: z.iso.datetime().nullable(),
  access_level: z.int().nullable().optional(),
  resource_type: z.enum(["group", "project"]).optional(),
  resource_id: z.int().optional(),
});

export const newTokenSchema = tokenSchema.extend({ token: z.string().describe("The secret. It is shown only here.") });

export type TokenJson = z.output<typeof tokenSchema>;
export type NewTokenJson = z.output<typeof newTokenSchema>;

/** GitLab's token object, and our fields after it. */
export function tokenJson(token: Token, now: Date): TokenJson {
  const state = stateOf(token, now);
  return {
    id: token.id,
    name: token.name,
    description: token.description,
    revoked: state === "revoked",
    active: state !== "revoked" && state !== "expired",
    created_at: token.createdAt.toISOString(),
    last_used_at: token.lastUsedAt?.toISOString() ?? null,
    last_used_ips: token.lastUsedIps,
    expires_at: token.expiresOn,
    user_id: token.userId,
    scopes: token.legacyScopes ?? ["granular"],
    granular: token.legacyScopes === null,
    ...(token.legacyScopes ? {} : { granular_scopes: token.scopes.map(scopeJson) }),
    paused: token.paused,
    allowed_ips: token.allowedIps,
    rate_limit_per_minute: token.rateLimitPerMinute,
    version: token.version,
    successor_id: token.successorId,
    overlap_ends_at: token.overlapEndsAt?.toISOString() ?? null,
    ...(token.bot && {
      access_level: token.bot.accessLevel,
      resource_type: token.bot.placeType,
      resource_id: token.bot.placeId,
    }),
  };
}

export const newTokenJson = ({ token, secret }: Issued, now: Date): NewTokenJson => ({
  ...tokenJson(token, now),
  token: secret,
});
