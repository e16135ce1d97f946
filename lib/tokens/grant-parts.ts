import type { Database } from "@/lib/db/database";
import { findPlaces, type Place } from "@/lib/directory/places";
import { isVisible } from "@/lib/policy/roles";
import type { Access, Person } from "@/lib/policy/types";
import type { Token } from "./token";

/** The scopes of a token that hold the same permissions, as the wizard makes them. */
export interface GrantPart {
  readonly access: Access;
  readonly permissions: readonly string[];
  readonly places: Place[];
  /** Places that the owner can no longer see. Their present paths are not the owner's to know. */
  hiddenPlaces: number;
}

export interface PlacedToken {
  readonly parts: readonly GrantPart[];
  /** The group or project that the token belongs to. */
  readonly holder: Place | null;
}

/** Reads the places of all these tokens at once, as one person sees them, and returns the lookup. */
export async function loadGrantParts(
  db: Database,
  owner: Person,
  tokens: readonly Token[],
): Promise<(token: Token) => PlacedToken> {
  const ids = new Set(tokens.flatMap((token) => [...token.scopes, token.bot].flatMap((scope) => scope?.placeId ?? [])));
  const places = await findPlaces(db, owner.id, [...ids]);
  const visible = new Map(places.filter((place) => isVisible(owner, place)).map((place) => [place.id, place]));

  return (token) => {
    const parts = new Map<string, GrantPart>();
    for (const { access, placeId, permissions } of token.scopes) {
      const key = JSON.stringify([access, permissions]);
      const part = parts.get(key) ?? { access, permissions, places: [], hiddenPlaces: 0 };
      parts.set(key, part);
      const place = placeId === null ? undefined : visible.get(placeId);
      if (place) part.places.push(place);
      else if (placeId !== null) part.hiddenPlaces += 1;
    }
    return { parts: [...parts.values()], holder: (token.bot && visible.get(token.bot.placeId)) ?? null };
  };
}
