import type { Catalog, LegacyScope } from "@/lib/catalog/types";
import type { Access } from "@/lib/policy/types";
import type { PlacedToken } from "@/lib/tokens/grant-parts";
import { stateOf, type Token, type TokenState } from "@/lib/tokens/token";
import { type PlaceView, placeView } from "./place-view";

export interface HeldPermission {
  readonly name: string;
  readonly title: string;
  readonly destructive: boolean;
  /** `vanished`: the catalog no longer has this name, so it grants nothing. */
  readonly standing: "current" | "deprecated" | "vanished";
}

export interface PartView {
  readonly access: Access;
  readonly places: readonly PlaceView[];
  readonly hiddenPlaces: number;
  readonly ofBot: boolean;
  readonly permissions: readonly HeldPermission[];
}

export interface TokenView {
  readonly id: number;
  readonly name: string;
  readonly description: string | null;
  readonly state: TokenState;
  readonly lastFour: string;
  readonly expiresOn: string;
  readonly createdAt: string;
  readonly revokedAt: string | null;
  readonly lastUsedAt: string | null;
  readonly lastUsedIps: readonly string[];
  readonly parts: readonly PartView[];
  /** Null on a fine-grained token. */
  readonly legacyScopes: readonly LegacyScopeView[] | null;
  /** Null on a personal token. `accessLevel` is the bot's. */
  readonly bot: { readonly holder: PlaceView; readonly accessLevel: number | null; readonly roleTitle: string } | null;
  readonly allowedIps: readonly string[];
  readonly rateLimitPerMinute: number | null;
  readonly version: number;
}

export type LegacyScopeView = Pick<LegacyScope, "name" | "description" | "breadth" | "botsAlsoNeed">;

export function legacyScopeView(catalog: Catalog, name: string): LegacyScopeView {
  const {
    description = "The catalog no longer has this scope, so it grants nothing.",
    breadth = "narrow",
    botsAlsoNeed = null,
  } = catalog.legacyScopes.get(name) ?? {};
  return { name, description, breadth, botsAlsoNeed };
}

function heldPermission(catalog: Catalog, name: string): HeldPermission {
  const bundle = catalog.assignable.get(name);
  if (!bundle) return { name, title: name, destructive: false, standing: "vanished" };
  return {
    name,
    title: bundle.title,
    destructive: bundle.destructive,
    standing: bundle.offered ? "current" : "deprecated",
  };
}

export function tokenView(catalog: Catalog, token: Token, { parts, holder }: PlacedToken, now: Date): TokenView {
  const { id, name, description, lastFour, expiresOn, lastUsedIps, allowedIps, rateLimitPerMinute, version } = token;
  const accessLevel = token.bot?.accessLevel ?? null;
  return {
    id,
    name,
    description,
    lastFour,
    expiresOn,
    lastUsedIps,
    allowedIps,
    rateLimitPerMinute,
    version,
    bot: holder && {
      holder: placeView(holder),
      accessLevel,
      roleTitle: catalog.roles.get(accessLevel ?? 0)?.title ?? "No role",
    },
    state: stateOf(token, now),
    createdAt: token.createdAt.toISOString(),
    revokedAt: token.revokedAt?.toISOString() ?? null,
    lastUsedAt: token.lastUsedAt?.toISOString() ?? null,
    parts: parts.map((part) => ({
      ...part,
      places: part.places.map(placeView),
      // All of a bot's memberships are its one place.
      ...(holder &&
        part.access === "all_memberships" && { access: "selected_memberships", places: [placeView(holder)] }),
      ofBot: holder !== null,
      permissions: part.permissions
        .map((permission) => heldPermission(catalog, permission))
        .sort((a, b) => a.title.localeCompare(b.title, "en")),
    })),
    legacyScopes: token.legacyScopes?.map((scope) => legacyScopeView(catalog, scope)) ?? null,
  };
}
