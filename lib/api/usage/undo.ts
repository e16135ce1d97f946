import type { Subject } from "@/lib/api/pages/token-calls";
import type { RequestContext } from "@/lib/api/route";
import { currentNames } from "@/lib/catalog/renames";
import { asGranularScopes } from "@/lib/policy/smallest-scopes";
import type { TokenChanges } from "@/lib/tokens/request";
import type { Token } from "@/lib/tokens/token";
import { mergeScopes } from "@/lib/usage/fit";
import { lastShrink } from "@/lib/usage/past";
import { stillNameable, withScopes } from "./advise";

export interface Undo {
  readonly at: Date;
  /** The token as it would be again. */
  readonly token: Token;
  readonly changes: TokenChanges;
  /** What it held, and no token can be given today. */
  readonly lostNames: readonly string[];
  readonly lostPlaces: number;
}

/** The way back from the token's last shrink, while nothing else has changed it. */
export async function undoOf(context: RequestContext, token: Token, subject: Subject): Promise<Undo | null> {
  const { db, catalog } = context;
  const shrink = await lastShrink(db, token);
  if (!shrink) return null;
  const { at, before } = shrink;
  if (before.legacyScopes) {
    const scopes = before.legacyScopes.filter((name) => catalog.legacyScopes.has(name));
    const lostNames = before.legacyScopes.filter((name) => !scopes.includes(name));
    if (scopes.length === 0) return null;
    return { at, token: { ...token, legacyScopes: scopes, scopes: [] }, changes: { scopes }, lostNames, lostPlaces: 0 };
  }

  const reachable = await stillNameable(context, subject, before.scopes);
  const lost = new Set<string>();
  const scopes = reachable.flatMap((scope) => {
    const held = token.scopes.find(({ access, placeId }) => access === scope.access && placeId === scope.placeId);
    const isGrantable = (name: string): boolean =>
      catalog.assignable.get(name)?.offered === true || held?.permissions.includes(name) === true;
    const names = currentNames(catalog, scope.permissions);
    const permissions = names.filter(isGrantable);
    for (const name of names) if (!isGrantable(name)) lost.add(name);
    return permissions.length > 0 ? { ...scope, permissions } : [];
  });
  const lostPlaces = before.scopes.length - reachable.length;
  // What the shrink made out of a part that cannot come back must stay, or the undo would take more away.
  const restored =
    lost.size + lostPlaces > 0
      ? await stillNameable(context, subject, mergeScopes([...scopes, ...token.scopes]))
      : scopes;
  if (restored.length === 0) return null;
  return {
    at,
    token: withScopes(token, restored),
    changes: { granular_scopes: asGranularScopes(restored) },
    lostNames: [...lost],
    lostPlaces,
  };
}
