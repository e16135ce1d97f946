import type { CategoryView, PermissionView, ResourceView } from "@/lib/api/pages/catalog-view";
import { type Endpoint, endpointsOf } from "./endpoint-query";

/** A permission in the form that a search compares with. */
export interface Searchable {
  /** The most telling first. */
  readonly texts: readonly string[];
  readonly names: readonly string[];
  readonly endpoints: readonly Endpoint[];
  readonly usefulness: number;
}

const SLICE_MS = 4;

/** Highest if it unlocks something that this server serves, then something that it only decides. */
export const usefulness = ({ operations }: PermissionView): number =>
  Math.max(0, ...operations.map(({ outside }) => (outside ? 1 : 1.5)));

// Each word follows a space, so `includes(" job")` finds the words that start with it. Plurals lose their s.
export const normalized = (text: string): string =>
  ` ${text
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]+/gu, " ")
    .replace(/(?<=\p{L}{2}[^s\s])s\b/gu, "")
    .trim()} `;

const index = new WeakMap<PermissionView, Searchable>();

export function searchable(permission: PermissionView, resource: ResourceView, category: CategoryView): Searchable {
  const known = index.get(permission);
  if (known) return known;
  const { title, name, raw, description, operations } = permission;
  const entry = {
    texts: [
      `${title} ${name}`,
      raw.join(" "),
      operations.map(({ method, path, summary = "" }) => `${method} ${path} ${summary}`).join(" "),
      description,
      category.name,
      resource.description,
    ].map(normalized),
    names: [title, name, resource.name, ...raw].map(normalized),
    endpoints: operations.flatMap(endpointsOf),
    usefulness: usefulness(permission),
  };
  index.set(permission, entry);
  return entry;
}

function* indexing(categories: readonly CategoryView[]): Generator<Searchable> {
  for (const category of categories)
    for (const resource of category.resources)
      for (const permission of resource.permissions) yield searchable(permission, resource, category);
}

/** Does in short slices what the first search would otherwise do at once. Returns the way to stop it. */
export function prepareSearch(categories: readonly CategoryView[]): () => void {
  const work = indexing(categories);
  function slice(): void {
    const end = performance.now() + SLICE_MS;
    while (performance.now() < end) if (work.next().done) return;
    timer = setTimeout(slice);
  }
  let timer = setTimeout(slice);
  return () => clearTimeout(timer);
}
