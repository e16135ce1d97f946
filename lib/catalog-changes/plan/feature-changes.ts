import type { Feature } from "@/lib/catalog/types";
import { type Comparison, listed, without } from "./comparison";
import type { Change } from "./types";

const WHILE_OFF = "This matters while the feature is switched off, or closed by external authorization.";

/** A feature is a restriction: the more it holds, the less tokens can do. */
function edits({ ask, isNew, isGone }: Comparison, old: Feature, now: Feature): Change[] {
  const change = (closes: boolean, what: string, raws: Iterable<string>): Change => ({
    kind: closes ? "feature_narrowed" : "feature_widened",
    subject: now.key,
    summary: `The feature ${now.key} ${what}.`,
    note: WHILE_OFF,
    widens: !closes,
    breaks: closes,
    questions: ask(raws),
  });
  const added = without(now.permissions, old.permissions).filter((raw) => !isNew(raw));
  const removed = without(old.permissions, now.permissions).filter((raw) => !isGone(raw));
  const changes: Change[] = [];
  if (added.length > 0) changes.push(change(true, `now covers ${listed(added)}`, added));
  if (removed.length > 0) changes.push(change(false, `no longer covers ${listed(removed)}`, removed));
  if (old.registry !== now.registry)
    changes.push(change(now.registry, now.registry ? "is now a registry" : "is no longer a registry", now.permissions));
  if (old.name !== now.name || old.description !== now.description)
    changes.push({
      kind: "feature_edited",
      subject: now.key,
      summary: `The feature ${now.key} is worded differently.`,
    });
  return changes;
}

export function featureChanges(comparison: Comparison): Change[] {
  const { before, after, ask, isNew } = comparison;
  const covering = ({ permissions }: Feature): string => listed([...permissions].sort());
  const removed = before.features
    .filter(({ key }) => !after.features.some((each) => each.key === key))
    .map(
      (feature): Change => ({
        kind: "feature_removed",
        subject: feature.key,
        summary: `The feature ${feature.key} is removed. It covered ${covering(feature)}.`,
        note: "Its switch goes by this name, so whatever it kept closed is open.",
        widens: true,
        questions: ask(feature.permissions),
      }),
    );
  const others = after.features.flatMap((now): Change | Change[] => {
    const old = before.features.find(({ key }) => key === now.key);
    if (old) return edits(comparison, old, now);
    const breaks = now.registry && ![...now.permissions].every(isNew);
    return {
      kind: "feature_added",
      subject: now.key,
      summary: `The feature ${now.key} is added${now.registry ? " as a registry" : ""}. It covers ${covering(now)}.`,
      note: breaks ? "External authorization closes it to personal and project tokens." : undefined,
      breaks,
      questions: ask(now.permissions),
    };
  });
  return [...removed, ...others];
}
