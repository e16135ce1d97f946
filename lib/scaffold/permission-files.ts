import pluralize from "pluralize";
import { groupBy } from "@/lib/catalog/group-by";
import { MANAGEMENT_CATEGORY } from "@/lib/catalog/management";
import { bundleFile, metadataFile, type NewFile, rawPermissionFile } from "@/lib/catalog/new-files";
import { titleize } from "@/lib/catalog/titleize";
import { BOUNDARY_TYPES } from "@/lib/catalog/types";
import { type DraftOperation, rawName } from "./draft";
import { wordsOf } from "./nouns";

const MOST_SUMMARIES = 3;
const MAX_KEY_WORDS = 5;
const FOR_ADMINS = [{ condition: "admin", boundaries: ["instance"] }];

const thingsOf = (resource: string): string => pluralize(resource.replaceAll("_", " "));

/** In the description's own words, where it has any. */
function describe(action: string, resource: string, operations: readonly DraftOperation[]): string {
  const summaries = [...new Set(operations.flatMap(({ summary }) => summary.replace(/\.$/, "") || []))];
  const shown = summaries.slice(0, MOST_SUMMARIES);
  if (summaries.length > shown.length) shown.push(`And ${summaries.length - shown.length} more`);
  return `${shown.join(". ") || `${titleize(action)} ${thingsOf(resource)}`}.`;
}

function bundleFiles(category: string, resource: string, operations: readonly DraftOperation[]): NewFile[] {
  const bundles = [...groupBy(operations, ({ action }) => action)].map(([action, held]) => {
    const boundaries = BOUNDARY_TYPES.filter((type) =>
      held.some(({ boundary }) => (boundary?.type ?? "instance") === type),
    );
    return bundleFile({
      category,
      resource,
      action,
      description: describe(action, resource, held),
      permissions: [...new Set(held.map(rawName))],
      boundaries,
      assignable_when: boundaries.includes("instance") ? FOR_ADMINS : undefined,
    });
  });
  return [
    metadataFile(`${category}/${resource}`, { description: `Lets a token <actions> ${thingsOf(resource)}.` }),
    ...bundles,
  ];
}

/** The raw and assignable permissions, with their metadata. A resource goes under its first operation's tag. */
export function permissionFiles(title: string, operations: readonly DraftOperation[]): NewFile[] {
  const raw = [...groupBy(operations, rawName).values()];
  // Two paths may come to one raw name by different nouns, and a raw permission can be in only one bundle.
  const homes = new Map(operations.map((operation) => [rawName(operation), operation.bundled]));
  const categories = new Map<string, string>();
  const bundles = [...groupBy(operations, (operation) => homes.get(rawName(operation)) ?? "")].flatMap(
    ([resource, own]) => {
      const name = own.find(({ tag }) => tag)?.tag ?? (title || "API");
      const key =
        wordsOf(name).slice(0, MAX_KEY_WORDS).join("_").slice(0, 60) ||
        `category_${Buffer.from(name).toString("hex").slice(0, 40)}`;
      const category = key === MANAGEMENT_CATEGORY ? `own_${key}` : key;
      categories.set(category, /[A-Z]/.test(name) ? name : titleize(name) || name);
      return bundleFiles(category, resource, own);
    },
  );
  return [
    ...raw.flatMap((needing) =>
      needing
        .slice(0, 1)
        .map(({ action, resource }) =>
          rawPermissionFile({ action, resource, description: describe(action, resource, needing) }),
        ),
    ),
    ...[...categories].map(([category, name]) => metadataFile(category, { name })),
    ...bundles,
  ];
}
