import { isBeingReplaced } from "@/lib/catalog/renames";
import { sayIn, type Words } from "@/lib/catalog/words";
import { UNUSED_DAYS } from "@/lib/tokens/limits";
import { destructiveIn, holdsEverything } from "./findings";
import type { SeenScope, SeenToken } from "./inventory";
import type { Lens } from "./lens";
import type { FindingKind } from "./options";

const NAMED = 4;

function listed(items: readonly string[]): string {
  const each = [...new Set(items)];
  const shown = each.length > NAMED + 1 ? [...each.slice(0, NAMED), `${each.length - NAMED} more`] : each;
  return new Intl.ListFormat("en-GB").format(shown);
}

function whereOf(words: Words, { path, access }: SeenScope, { home, kind }: SeenToken): string {
  if (access === "instance") return "the whole instance";
  if (path ?? home) return `everything in ${path ?? home?.path}`;
  return sayIn(words, kind === "personal" ? "all of its owner's groups and projects" : "all of its group");
}

/** One sentence that says why the token has this finding. */
export function whyFound({ catalog }: Lens, token: SeenToken, kind: FindingKind): string {
  const legacy = (token.legacyScopes ?? []).flatMap((name) => catalog.legacyScopes.get(name) ?? []);
  const titles = (names: readonly string[]): string =>
    listed(names.map((name) => catalog.assignable.get(name)?.title ?? name));
  switch (kind) {
    case "legacy_api":
      return `The legacy scope ${listed(legacy.filter(holdsEverything).map(({ name }) => name))} allows all that its ${token.kind === "personal" ? "owner" : "bot"} may do through the API.`;
    case "broad_destructive": {
      const destroys = (name: string): boolean => catalog.assignable.get(name)?.destructive === true;
      const scopes = token.scopes.filter(({ broad, permissions }) => broad && permissions.some(destroys));
      return scopes.length > 0
        ? `It holds ${titles(scopes.flatMap(({ permissions }) => permissions.filter(destroys)))} on ${listed(scopes.map((scope) => whereOf(catalog.site.words, scope, token)))}.`
        : `Its legacy scopes give ${titles(legacy.flatMap((scope) => destructiveIn(catalog, scope)))}, and name no place.`;
    }
    case "unused":
      if (!token.whole)
        return sayIn(catalog.site.words, `It has not been used in this group for ${UNUSED_DAYS} days or more.`);
      return token.lastUsedAt
        ? `It has not been used since ${token.lastUsedAt.toISOString().slice(0, 10)}.`
        : `It has never been used, and is ${UNUSED_DAYS} days old or more.`;
    case "owner_blocked":
      return `@${token.owner.username} is blocked. The token will work again if they are unblocked.`;
    case "stale_permission": {
      const names = token.scopes.flatMap(({ permissions }) => permissions);
      const deprecated = names.filter(
        (name) => catalog.assignable.get(name)?.deprecated && !isBeingReplaced(catalog, name),
      );
      const gone = [
        ...names.filter((name) => !catalog.assignable.has(name)),
        ...(token.legacyScopes ?? []).filter((name) => !catalog.legacyScopes.has(name)),
      ];
      return [
        deprecated.length > 0 ? `Deprecated, and still working: ${listed(deprecated)}.` : [],
        gone.length > 0 ? `Gone from the catalog, and granting nothing: ${listed(gone)}.` : [],
      ]
        .flat()
        .join(" ");
    }
  }
}
