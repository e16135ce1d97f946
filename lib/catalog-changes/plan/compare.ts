import { renameKey } from "@/lib/catalog/renames";
import type { Catalog } from "@/lib/catalog/types";
import { bundleChanges } from "./bundle-changes";
import { Comparison, listed } from "./comparison";
import { featureChanges } from "./feature-changes";
import { legacyScopeChanges } from "./legacy-scope-changes";
import { operationChanges } from "./operation-changes";
import { rawChanges } from "./raw-changes";
import { findRawRenames, withRawRenamed } from "./raw-renames";
import { roleChanges } from "./role-changes";
import type { Change, HandlerChecks, Side } from "./types";

export interface Difference {
  /** With its raw permissions under their new names. */
  readonly before: Catalog;
  readonly after: Catalog;
  /** Old names to new. */
  readonly rawRenames: ReadonlyMap<string, string>;
  readonly changes: readonly Change[];
}

/** A preset only fills in the wizard. */
function presetChanges({ before, after }: Comparison): Change[] {
  const texts = ({ presets }: Catalog): Map<string, string> =>
    new Map(presets.map((each) => [each.key, JSON.stringify(each)]));
  const [old, now] = [texts(before), texts(after)];
  return [...new Set([...old.keys(), ...now.keys()])].flatMap((key): Change | [] => {
    if (old.get(key) === now.get(key)) return [];
    const verb = (!old.has(key) && "added") || (!now.has(key) && "removed") || "edited";
    return { kind: `preset_${verb}`, subject: key, summary: `The preset ${key} is ${verb}.` };
  });
}

/** A catalog loads only if both ends of each migration grant the same, so none changes a decision. */
function migrationChanges({ before, after }: Comparison): Change[] {
  const byKey = ({ renames }: Catalog) => new Map(renames.map((each) => [renameKey(each), each]));
  const [olds, nows] = [byKey(before), byKey(after)];
  return [...new Map([...olds, ...nows])].flatMap(([key, { from, to, reversed }]): Change | [] => {
    if (olds.get(key)?.reversed === nows.get(key)?.reversed) return [];
    const verb = (!nows.has(key) && "removed") || (reversed && "reversed") || "added";
    return {
      kind: `migration_${verb}`,
      subject: from,
      summary: `The migration from ${from} to ${listed(to)} is ${verb}.`,
    };
  });
}

/** Every difference that can matter to a token, from the two sides alone. */
export function compare(
  old: Side,
  after: Side,
  handlers: HandlerChecks = { asked: [], askedAsPrivate: [] },
): Difference {
  const rawRenames = findRawRenames(old, after, [...handlers.asked, ...handlers.askedAsPrivate]);
  const before = withRawRenamed(old, rawRenames);
  const comparison = new Comparison(before, after, handlers.askedAsPrivate);
  const changes = [
    ...bundleChanges(comparison),
    ...migrationChanges(comparison),
    ...rawChanges(comparison, rawRenames),
    ...operationChanges(comparison, before.operations, after.operations),
    ...roleChanges(comparison),
    ...legacyScopeChanges(comparison),
    ...featureChanges(comparison),
    ...presetChanges(comparison),
  ];
  return { before: before.catalog, after: after.catalog, rawRenames, changes };
}
