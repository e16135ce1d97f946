import { keepsName, renameOf } from "@/lib/catalog/renames";
import type { AssignablePermission } from "@/lib/catalog/types";
import { type Comparison, listed, sameSet, without } from "./comparison";
import type { Change, StoredName } from "./types";

const through = (...names: string[]): StoredName[] => names.map((name) => `bundle ${name}` as const);

const contents = ({ permissions, boundaries }: AssignablePermission): string =>
  `${listed(permissions.toSorted()) || "nothing"}, at the ${listed(boundaries)} boundary`;

function removal({ ask }: Comparison, old: AssignablePermission, twin: AssignablePermission | undefined): Change {
  const { name } = old;
  const common = { subject: name, breaks: true, through: through(name), questions: ask(old.permissions) };
  if (old.deprecated) {
    return {
      ...common,
      kind: "bundle_removed",
      summary: `The deprecated bundle ${name} is removed. It held ${contents(old)}.`,
      note: "That is safe once no live token, approval or rule names it, which only the database can tell.",
      safeIf: { unheld: `bundle ${name}` },
    };
  }
  if (!twin) {
    const note = "Tokens that hold it lose all that it granted, and a rule that forbids it forbids nothing.";
    return {
      ...common,
      kind: "bundle_removed",
      summary: `The bundle ${name} is removed. It held ${contents(old)}.`,
      note,
    };
  }
  return {
    ...common,
    kind: "bundle_renamed",
    summary: `The bundle ${name} is renamed to ${twin.name}, which holds ${contents(twin)}.`,
    note: `Tokens and rules keep the old name, which then means nothing. Undo this, and run: catalog rename ${name} ${twin.name}`,
    through: through(name, twin.name),
  };
}

function comingAndGoing(comparison: Comparison): Change[] {
  const { before, after, ask } = comparison;
  const added = new Set([...after.assignable.values()].filter(({ name }) => !before.assignable.has(name)));
  const removals = [...before.assignable.values()]
    .filter(({ name }) => !after.assignable.has(name))
    .map((old) => {
      const twin = old.deprecated ? undefined : [...added].find((each) => sameSet(each.permissions, old.permissions));
      if (twin) added.delete(twin);
      return removal(comparison, old, twin);
    });
  const additions = [...added].map(
    (bundle): Change => ({
      kind: "bundle_added",
      subject: bundle.name,
      summary: `The bundle ${bundle.name} is added. It holds ${contents(bundle)}.`,
      through: through(bundle.name),
      questions: ask(bundle.permissions),
    }),
  );
  return [...removals, ...additions];
}

function contentChanges(comparison: Comparison, old: AssignablePermission, now: AssignablePermission): Change[] {
  const { before, after, ask } = comparison;
  const { name } = now;
  const holds = (bundle: AssignablePermission | undefined, raw: string): boolean => !!bundle?.permissions.includes(raw);
  const split = renameOf(before, name);
  const isSplitOff = (raw: string): boolean =>
    !!split &&
    keepsName(split) &&
    split.to.some((other) => holds(before.assignable.get(other), raw) && holds(after.assignable.get(other), raw));
  const lost = without(old.permissions, now.permissions).map((raw): Change => {
    const target = after.bundlesByRaw.get(raw)?.find((each) => !holds(before.assignable.get(each.name), raw));
    const common = { subject: raw, breaks: true, through: through(name), questions: ask([raw]) };
    const note = `Tokens that hold ${name} lose it, and a rule that forbids ${name} no longer covers it.`;
    if (isSplitOff(raw)) {
      const summary = `${raw} is removed from the bundle ${name}, which ends its split.`;
      const note = "That is safe once the migration has finished, which only the database can tell.";
      return { ...common, kind: "raw_permission_removed", summary, note, safeIf: { unheld: `unsplit ${name}` } };
    }
    if (!target)
      return { ...common, kind: "raw_permission_removed", summary: `${raw} is removed from the bundle ${name}.`, note };
    const advice = before.assignable.has(target.name)
      ? ""
      : ` To split a bundle without loss, use: catalog rename ${name} A,B`;
    const summary = `${raw} moves from the bundle ${name} to ${target.name}.`;
    return { ...common, kind: "raw_permission_moved", summary, note: note + advice };
  });
  const gained = without(now.permissions, old.permissions).map(
    (raw): Change => ({
      kind: "raw_permission_added",
      subject: raw,
      summary: `${raw} is added to the bundle ${name}.`,
      note: `Tokens that hold ${name} gain it, and a rule that forbids ${name} now covers it.`,
      widens: true,
      through: through(name),
      questions: ask([raw]),
    }),
  );
  const both = { subject: name, through: through(name), questions: ask([...old.permissions, ...now.permissions]) };
  const entered = without(now.boundaries, old.boundaries).map(
    (type): Change => ({
      ...both,
      kind: "bundle_boundary_added",
      summary: `The bundle ${name} now counts at the ${type} boundary.`,
      widens: true,
    }),
  );
  const left = without(old.boundaries, now.boundaries).map(
    (type): Change => ({
      ...both,
      kind: "bundle_boundary_removed",
      summary: `The bundle ${name} no longer counts at the ${type} boundary.`,
      breaks: true,
    }),
  );
  return [...lost, ...gained, ...entered, ...left];
}

function offerChanges(old: AssignablePermission, now: AssignablePermission): Change[] {
  const { name: subject } = now;
  if (now.deprecated && !old.deprecated) {
    const note = "Tokens that hold it keep working. New tokens cannot have it.";
    return [{ kind: "bundle_deprecated", subject, summary: `The bundle ${subject} is deprecated.`, note }];
  }
  const offer = ({ title, description, offered, deprecated, destructive, adminOnlyAt }: AssignablePermission): string =>
    JSON.stringify([title, description, offered, deprecated, destructive, adminOnlyAt]);
  if (offer(old) === offer(now)) return [];
  return [{ kind: "bundle_edited", subject, summary: `The bundle ${subject} is worded or offered differently.` }];
}

export function bundleChanges(comparison: Comparison): Change[] {
  const kept = [...comparison.after.assignable.values()].flatMap((now) => {
    const old = comparison.before.assignable.get(now.name);
    return old ? [...contentChanges(comparison, old, now), ...offerChanges(old, now)] : [];
  });
  return [...comingAndGoing(comparison), ...kept];
}
