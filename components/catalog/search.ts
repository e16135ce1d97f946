import type { CategoryView, PermissionView, ResourceView } from "@/lib/api/pages/catalog-view";
import { endpointFit, readEndpoint } from "./endpoint-query";

/** The tree with only these permissions, and nothing empty. */
export function keepPermissions(
  categories: readonly CategoryView[],
  keep: (permission: PermissionView) => boolean,
): CategoryView[] {
  return categories.flatMap((category) => {
    const resources = category.resources.flatMap((resource) => {
      const permissions = resource.permissions.filter(keep);
      return permissions.length > 0 ? { ...resource, permissions } : [];
    });
    return resources.length > 0 ? { ...category, resources } : [];
  });
}

export const permissionsIn = (resources: readonly ResourceView[]): PermissionView[] =>
  resources.flatMap((resource) => resource.permissions);

export const resourcesIn = (categories: readonly CategoryView[]): ResourceView[] =>
  categories.flatMap((category) => category.resources);

/** Highest if it unlocks something that this server serves, then something that it only decides. */
const usefulness = ({ operations }: PermissionView): number =>
  Math.max(0, ...operations.map(({ outside }) => (outside ? 1 : 1.5)));

/** Within each category, the resources that unlock something come before those that do not. */
export function servedFirst(categories: readonly CategoryView[]): CategoryView[] {
  const isServed = ({ permissions }: ResourceView): number => Math.max(0, ...permissions.map(usefulness));
  return categories.map((category) => ({
    ...category,
    resources: category.resources.toSorted((a, b) => isServed(b) - isServed(a)),
  }));
}

// Each word follows a space, so `includes(" job")` finds the words that start with it. Plurals lose their s.
const normalized = (text: string): string =>
  ` ${text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .replace(/(?<=\p{L}{2}[^s\s])s\b/gu, "")
    .trim()} `;

const textsByPermission = new WeakMap<PermissionView, readonly string[]>();

/** The most telling first. */
function textsOf(permission: PermissionView, category: CategoryView): readonly string[] {
  const { title, name, raw, description, operations } = permission;
  const texts =
    textsByPermission.get(permission) ??
    [
      `${title} ${name}`,
      raw.join(" "),
      operations.map(({ method, path, summary = "" }) => `${method} ${path} ${summary}`).join(" "),
      description,
      category.name,
    ].map(normalized);
  textsByPermission.set(permission, texts);
  return texts;
}

type Scorer = (permission: PermissionView, resource: ResourceView, category: CategoryView) => number;

function scorerFor(query: string): Scorer {
  const endpoint = readEndpoint(query);
  if (endpoint)
    return ({ operations }) => Math.max(0, ...operations.map((operation) => endpointFit(endpoint, operation)));

  const whole = normalized(query);
  const words = whole.split(" ").filter(Boolean);
  return (permission, resource, category) => {
    const texts = [...textsOf(permission, category), normalized(resource.description)];
    let score = 0;
    for (const word of words) {
      const rank = texts.findIndex((text) => text.includes(` ${word}`));
      if (rank < 0) return 0;
      score += texts.length - rank;
    }
    const isNamed = [permission.title, permission.name, resource.name, ...permission.raw].some(
      (name) => normalized(name) === whole,
    );
    // Of two equal matches, the one that unlocks something here is the likelier.
    return words.length === 0 ? 0 : score + (isNamed ? 100 : 0) + usefulness(permission);
  };
}

/** The resources that match, best first, each with only its matching actions. Every word must occur. */
export function searchResources(categories: readonly CategoryView[], query: string): ResourceView[] {
  const scoreOf = scorerFor(query);
  const matches = categories.flatMap((category) =>
    category.resources.flatMap((resource) => {
      const scores = resource.permissions.map((permission) => scoreOf(permission, resource, category));
      // A description that only points to a sibling ("to retry, use Job: Run") must not offer a permission too many.
      const floor = Math.max(0, Math.max(...scores) - 2);
      const permissions = resource.permissions.filter((_, i) => (scores[i] ?? 0) > floor);
      return permissions.length > 0 ? { resource: { ...resource, permissions }, score: Math.max(...scores) } : [];
    }),
  );
  return matches.sort((a, b) => b.score - a.score).map(({ resource }) => resource);
}
