import type { CategoryView, PermissionView, ResourceView } from "@/lib/api/pages/catalog-view";
import { endpointFit, readEndpoint } from "./endpoint-query";
import { normalized, type Searchable, searchable, usefulness } from "./search-index";

/** The tree with only these permissions, and nothing empty. */
export function keepPermissions(
  categories: readonly CategoryView[],
  keep: (permission: PermissionView) => boolean,
): CategoryView[] {
  return categories
    .map((category) => ({
      ...category,
      resources: category.resources
        .map((resource) => ({ ...resource, permissions: resource.permissions.filter(keep) }))
        .filter(({ permissions }) => permissions.length > 0),
    }))
    .filter(({ resources }) => resources.length > 0);
}

export const permissionsIn = (resources: readonly ResourceView[]): PermissionView[] =>
  resources.flatMap((resource) => resource.permissions);

export const resourcesIn = (categories: readonly CategoryView[]): ResourceView[] =>
  categories.flatMap((category) => category.resources);

/** Within each category, the resources that unlock something come before those that do not. */
export function servedFirst(categories: readonly CategoryView[]): CategoryView[] {
  return categories.map((category) => ({
    ...category,
    resources: category.resources
      .map((resource) => ({ resource, served: Math.max(0, ...resource.permissions.map(usefulness)) }))
      .sort((a, b) => b.served - a.served)
      .map(({ resource }) => resource),
  }));
}

function scorerFor(query: string): (permission: Searchable) => number {
  const typed = readEndpoint(query);
  if (typed) return ({ endpoints }) => endpoints.reduce((best, each) => Math.max(best, endpointFit(typed, each)), 0);

  const whole = normalized(query);
  const starts = whole.match(/ [^ ]+/g);
  if (!starts) return () => 0;
  return ({ texts, names, usefulness }) => {
    let score = 0;
    for (const start of starts) {
      const rank = texts.findIndex((text) => text.includes(start));
      if (rank < 0) return 0;
      score += texts.length - rank;
    }
    // Of two equal matches, the one that unlocks something here is the likelier.
    return score + (names.includes(whole) ? 100 : 0) + usefulness;
  };
}

/** The resources that match, best first, each with only its matching actions. Every word must occur. */
export function searchResources(categories: readonly CategoryView[], query: string): ResourceView[] {
  const scoreOf = scorerFor(query);
  const matches: { resource: ResourceView; score: number }[] = [];
  for (const category of categories) {
    for (const resource of category.resources) {
      const scores = resource.permissions.map((permission) => scoreOf(searchable(permission, resource, category)));
      const score = Math.max(0, ...scores);
      if (score === 0) continue;
      // A description that only points to a sibling ("to retry, use Job: Run") must not offer a permission too many.
      const floor = Math.max(0, score - 2);
      const permissions = resource.permissions.filter((_, i) => (scores[i] ?? 0) > floor);
      matches.push({ resource: { ...resource, permissions }, score });
    }
  }
  return matches.sort((a, b) => b.score - a.score).map(({ resource }) => resource);
}
