import { compareActions } from "./actions";
import type { Bundle } from "./bundles";
import { groupBy } from "./group-by";
import { BUNDLES_DIR } from "./layout";
import type { Metadata } from "./metadata";
import type { ProblemLog } from "./problems";
import { titleize } from "./titleize";
import type { AssignablePermission, Catalog, Category, Resource } from "./types";

const collator = new Intl.Collator("en");
const listFormat = new Intl.ListFormat("en", { type: "conjunction" });
const byName = (a: { name: string }, b: { name: string }): number => collator.compare(a.name, b.name);

/** Gives each bundle its title, and arranges the offered ones as category > resource > action. */
export function arrangeBundles(
  log: ProblemLog,
  bundles: readonly Bundle[],
  metadata: ReadonlyMap<string, Metadata>,
): Pick<Catalog, "assignable" | "categories"> {
  const assignable = new Map<string, AssignablePermission>();
  const categories: Category[] = [];
  for (const [category, inCategory] of groupBy(bundles, (bundle) => bundle.category)) {
    const resources: Resource[] = [];
    for (const [key, inResource] of groupBy(inCategory, (bundle) => bundle.resource)) {
      const folder = `${category}/${key}`;
      const about = metadata.get(folder);
      checkDescription(log, folder, about);

      const name = about?.name ?? titleize(key);
      const titled = inResource.map(({ permission }) => ({
        ...permission,
        title: `${name}: ${permission.actionTitle}`,
      }));
      for (const permission of titled) assignable.set(permission.name, permission);

      const permissions = titled.filter((permission) => permission.offered).sort(compareActions);
      if (permissions.length === 0) continue;
      const template = about?.description ?? `Lets a token <actions> ${name} resources.`;
      resources.push({ key, name, description: withActions(template, permissions), permissions });
    }
    if (resources.length === 0) continue;
    const name = metadata.get(category)?.name ?? titleize(category);
    categories.push({ key: category, name, resources: resources.sort(byName) });
  }
  return { assignable, categories: categories.sort(byName) };
}

function withActions(template: string, permissions: readonly AssignablePermission[]): string {
  const actions = permissions.map(({ action }) => action.replaceAll("_", " ")).sort();
  return template.replaceAll("<actions>", () => listFormat.format(actions));
}

function checkDescription(log: ProblemLog, folder: string, about: Metadata | undefined): void {
  const advice = 'a "description" that says what the resource is.';
  if (about === undefined) {
    log.tolerated(
      `${BUNDLES_DIR}/${folder}/.metadata.yml`,
      "The resource has no metadata file.",
      `Create it, with ${advice}`,
    );
  } else if (about.description === undefined && !about.faulty) {
    log.tolerated(about.file, "The resource has no description.", `Add ${advice}`);
  }
}
