import { titleize } from "./titleize";
import type { AssignablePermission, BoundaryType, Catalog } from "./types";

export const GENERATED_MARK = '<!-- Written by "scopewright catalog docs" from the declarations. Do not edit. -->';

export interface ReferenceEntry {
  /** A method and a path, or a kind and a name. */
  readonly kind: string;
  readonly target: string;
  readonly summary: string;
  readonly permissions: readonly string[];
  readonly boundaryTypes: readonly BoundaryType[];
  readonly skip?: { readonly callers: string; readonly because: string } | null;
}

export interface ReferencePage {
  readonly title: string;
  readonly description: string;
  readonly columns: readonly [kind: string, target: string];
  readonly entries: readonly ReferenceEntry[];
}

const CALLERS: Readonly<Record<string, string>> = {
  anyone: "Anyone",
  token: "Any token",
  session: "A signed-in browser",
};

/** The catalog's text stays text: no table cell ends early, and no tag or link opens. */
export const prose = (text: string): string =>
  text
    .trim()
    .replace(/\s+/g, " ")
    .replace(/[\\`*[\]<>|&~]|\b_|_\b/g, "\\$&")
    .replace(/^[#=+-]/, "\\$&");

function code(text: string): string {
  const inner = text.replace(/\s+/g, " ").replaceAll("|", "\\|");
  const fence = "`".repeat(1 + Math.max(0, ...(inner.match(/`+/g) ?? []).map((run) => run.length)));
  return fence.length > 1 ? `${fence} ${inner} ${fence}` : fence + inner + fence;
}

const table = (heads: readonly string[], rows: readonly (readonly string[])[]): string =>
  [`| ${heads.join(" | ")} |`, `|${"---|".repeat(heads.length)}`, ...rows.map((row) => `| ${row.join(" | ")} |`)].join(
    "\n",
  );

const named = ({ kind, target }: ReferenceEntry): string[] => [prose(kind), code(target)];

/** The offered bundles that a new token needs for it there; undefined if one is lacking. */
function bundlesFor(catalog: Catalog, entry: ReferenceEntry, type: BoundaryType): AssignablePermission[] | undefined {
  const found = entry.permissions.map((raw) =>
    catalog.bundlesByRaw.get(raw)?.find((each) => each.offered && each.boundaries.includes(type)),
  );
  return found.every((each) => each !== undefined) ? [...new Set(found)] : undefined;
}

function rowsByBundle(
  catalog: Catalog,
  entries: readonly ReferenceEntry[],
): { rows: Map<string, string[][]>; closed: string[][] } {
  const rows = new Map<string, string[][]>();
  const closed: string[][] = [];
  for (const entry of entries) {
    for (const type of entry.boundaryTypes) {
      const bundles = bundlesFor(catalog, entry, type);
      if (!bundles) closed.push([titleize(type), ...named(entry), entry.permissions.map(code).join(", ")]);
      const isPublic =
        (type === "project" || type === "group") && entry.permissions.every((raw) => catalog.anonymous.has(raw));
      for (const bundle of bundles ?? []) {
        const others = bundles?.filter((each) => each !== bundle).map(({ name }) => code(name)) ?? [];
        const notes = [prose(entry.summary).replace(/\.$/, ""), others.length > 0 && `Also needs ${others.join(", ")}`];
        const row = [
          prose(bundle.actionTitle),
          code(bundle.name),
          titleize(type) + (isPublic ? " †" : ""),
          ...named(entry),
          notes.filter(Boolean).join(". "),
        ];
        rows.set(bundle.name, [...(rows.get(bundle.name) ?? []), row]);
      }
    }
  }
  return { rows, closed };
}

/** What each permission lets a token call, in the order of the wizard. */
export function referencePage(catalog: Catalog, page: ReferencePage): string {
  const order = ({ kind, target }: ReferenceEntry): string => `${target} ${kind}`;
  const entries = page.entries.toSorted((a, b) => (order(a) < order(b) ? -1 : 1));
  const { rows, closed } = rowsByBundle(catalog, entries);
  const sections = catalog.categories.flatMap((category) => {
    const resources = category.resources.flatMap(({ name, description, permissions }) => {
      const own = permissions.flatMap((bundle) => rows.get(bundle.name) ?? []);
      const heads = ["Action", "Permission", "Access", ...page.columns, "What it does"];
      return own.length > 0 ? [`### ${prose(name)}`, prose(description), table(heads, own)] : [];
    });
    return resources.length > 0 ? [`## ${prose(category.name)}`, ...resources] : [];
  });
  const open = entries.flatMap((entry) =>
    entry.skip ? [[...named(entry), CALLERS[entry.skip.callers] ?? "", prose(entry.skip.because)]] : [],
  );
  const blocks = [
    GENERATED_MARK,
    `# ${prose(page.title)}`,
    prose(page.description),
    "A fine-grained token needs the permission in a scope that covers the access shown, and its owner needs a role that\nallows it. A scope on a group covers the projects below. † needs no permission where the place is public.",
    ...sections,
    ...(open.length > 0 ? ["## Needs no permission", table([...page.columns, "Who may call it", "Why"], open)] : []),
    ...(closed.length > 0
      ? ["## Closed to new fine-grained tokens", table(["Access", ...page.columns, "Raw permissions"], closed)]
      : []),
  ];
  return `${blocks.filter(Boolean).join("\n\n")}\n`;
}
