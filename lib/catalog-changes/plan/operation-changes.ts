import { groupBy } from "@/lib/catalog/group-by";
import { BOUNDARY_TYPES, type BoundaryType } from "@/lib/catalog/types";
import { type Comparison, listed, sameSet, without } from "./comparison";
import { askGained, askLost, askMoved } from "./operation-questions";
import { isNarrower, keyOf, mayOverlap, takesCleanly } from "./routes";
import type { Change, Operation, Question } from "./types";

const CALLERS = { anyone: "anyone", token: "any token", session: "any signed-in browser" };

const needs = ({ skip, permissions }: Operation): string =>
  skip ? `no permission, from ${CALLERS[skip]}` : listed(permissions.toSorted());

function declared(operation: Operation): string {
  const { skip, boundaryTypes, reads } = operation;
  const where = boundaryTypes.map((type) => (reads?.[type] ? `${type} (${reads[type]})` : type));
  return skip ? needs(operation) : `${needs(operation)} at the ${where.join(" or ")} boundary`;
}

const readDifferently = (old: Operation, now: Operation): string[] =>
  Object.entries(old.reads ?? {}).flatMap(([key, was]) => ((now.reads?.[key] ?? was) === was ? [] : key));

/** Where two declarations find their place differently, nothing says which place a request now names. */
function askHandover(old: Operation, now: Operation, only?: "gains"): Question[] {
  if (readDifferently(old, now).length === 0) return askMoved(old, now, only);
  return [...(only ? [] : askLost(old)), ...askGained(now)];
}

/** A GraphQL type or field with no directive of its own is guarded by what leads to it. */
const isInnerDirective = ({ name }: Operation): boolean => /^GraphQL (type|field) /.test(name);
const isFieldOf = (field: Operation, type: Operation): boolean =>
  type.name.startsWith("GraphQL type ") && field.name.startsWith(`${type.name.replace("type", "field")}.`);

function addition(comparison: Comparison, now: Operation, olds: readonly Operation[]): Change {
  const { after, existingBundlesWith, existingScopesWith } = comparison;
  const isReached = (raw: string): boolean => after.anonymous.has(raw) || existingBundlesWith(raw).length > 0;
  const byBundles = now.skip ? now.skip !== "session" : now.permissions.every(isReached);
  const byScopes =
    !now.skip && now.permissions.every((raw) => after.anonymous.has(raw) || existingScopesWith(raw).length > 0);
  const taken = olds.filter((old) => isFieldOf(now, old) || (mayOverlap(old, now) && !isNarrower(old, now)));
  const breaks = taken.length > 0 || isInnerDirective(now);
  const notes = [
    byBundles ? "Tokens that exist can call it." : byScopes && "Legacy tokens that exist can call it.",
    isInnerDirective(now) && "If it was there before, it was guarded by what leads to it.",
  ];
  const takeover = taken.length > 0 ? ` It may take requests from ${listed(taken.map(({ name }) => name))}.` : "";
  return {
    kind: "operation_added",
    subject: now.name,
    summary: `${now.name} is added. It needs ${declared(now)}.${takeover}`,
    note: notes.filter(Boolean).join(" ") || undefined,
    widens: byBundles || byScopes,
    breaks,
    safeIf: byBundles || breaks ? undefined : "unfelt",
    questions: [
      ...askGained(now),
      // Unless one of the two is plainly the narrower, a request that fits both is refused.
      ...taken.flatMap((old) => (takesCleanly(now, old) || isFieldOf(now, old) ? askHandover(old, now) : askLost(old))),
    ],
  };
}

function removal(old: Operation, remaining: readonly Operation[]): Change {
  const heirs = remaining.filter((now) => isFieldOf(old, now) || (mayOverlap(old, now) && !isNarrower(now, old)));
  const handover = heirs.length > 0 ? ` Its requests may now go to ${listed(heirs.map(({ name }) => name))}.` : "";
  return {
    kind: "operation_removed",
    subject: old.name,
    summary: `${old.name} is removed. It needed ${declared(old)}.${handover}`,
    breaks: old.skip !== "session",
    widens: isInnerDirective(old) || heirs.length > 0,
    questions: [
      ...askLost(old),
      ...heirs.flatMap((now) =>
        takesCleanly(old, now) || isFieldOf(old, now) ? askHandover(old, now, "gains") : askGained(now),
      ),
    ],
  };
}

function needsChange(old: Operation, now: Operation): Change {
  const opens = (from: Operation, to: Operation): boolean => {
    if (from.skip === "anyone") return false;
    if (to.skip) return to.skip !== "session" || !from.skip;
    return from.skip
      ? from.skip === "session" || to.permissions.length === 0
      : without(from.permissions, to.permissions).length > 0;
  };
  return {
    kind: "operation_needs_changed",
    subject: now.name,
    summary: `${now.name} needs ${declared(now)}. It needed ${needs(old)}.`,
    widens: opens(old, now),
    breaks: opens(now, old),
    questions: askHandover(old, now),
  };
}

/** True where the path shows that the group can lie further up than the project's parent. */
function skipsLevels(project = "", group = ""): boolean {
  return group !== "" && project.startsWith(`${group}/`) && /[/*]/.test(project.slice(group.length + 1));
}

function boundaryChange(old: Operation, now: Operation): Change {
  const [left, entered] = [
    without(old.boundaryTypes, now.boundaryTypes),
    without(now.boundaryTypes, old.boundaryTypes),
  ];
  const summary = `${now.name} needs ${declared(now)}. Its boundary was ${old.boundaryTypes.join(" or ")}.`;
  const common = {
    kind: "operation_boundary_type_changed",
    subject: now.name,
    summary,
    questions: askHandover(old, now),
  } as const;
  const move = `${left} to ${entered}`;
  if (move === "project to group" || move === "group to project") {
    const reads = { ...old.reads, ...now.reads };
    if (skipsLevels(reads.project, reads.group))
      return { ...common, widens: true, breaks: true, questions: [...askLost(old), ...askGained(now)] };
    const upward = move === "project to group";
    const note = upward
      ? "Scopes on the project's group keep it. Scopes on single projects lose it, as do owners with no role in the group."
      : "Scopes on the group keep it, if the bundle and the role count at projects. Scopes on single projects gain it.";
    return { ...common, note, breaks: upward, widens: !upward, safeIf: "unfelt" };
  }
  const rank = (type: BoundaryType): number => BOUNDARY_TYPES.indexOf(type);
  const precedes = (types: BoundaryType[], others: readonly BoundaryType[]): boolean =>
    types.some((type) => others.some((other) => rank(type) < rank(other)));
  return {
    ...common,
    note: left.length > 0 ? "A token whose scope is for the old boundary needs a new scope." : undefined,
    breaks: left.length > 0 || precedes(entered, old.boundaryTypes),
    widens: entered.length > 0 || precedes(left, now.boundaryTypes),
  };
}

function edits(old: Operation, now: Operation): Change[] {
  const changes = readDifferently(old, now).map(
    (key): Change => ({
      kind: "operation_reading_changed",
      subject: now.name,
      summary: `${now.name} reads its ${key} differently: ${now.reads?.[key]}, where it was ${old.reads?.[key]}.`,
      note: "The same request may now be judged at another place, so every token that can call it is listed.",
      widens: true,
      breaks: true,
      questions: askHandover(old, now),
    }),
  );
  if (needs(old) !== needs(now)) changes.push(needsChange(old, now));
  if (!old.skip && !now.skip && !sameSet(old.boundaryTypes, now.boundaryTypes)) changes.push(boundaryChange(old, now));
  return changes;
}

/** An API that comes or goes whole is one change, not one for each operation. */
function wholeApi(api: string, verb: "added" | "removed", parts: readonly Change[]): Change {
  const widens = parts.some((part) => part.widens);
  return {
    kind: `api_${verb}`,
    subject: api,
    summary: `The outside API ${api} is ${verb}, with ${parts.length} ${parts.length === 1 ? "operation" : "operations"}.`,
    details: parts.map(({ summary }) => summary).sort(),
    note: widens ? "Tokens that exist can call it." : undefined,
    widens,
    breaks: parts.some((part) => part.breaks),
    safeIf: parts.every(({ safeIf }) => safeIf) ? "unfelt" : undefined,
    questions: parts.flatMap(({ questions = [] }) => questions),
  };
}

export function operationChanges(
  comparison: Comparison,
  before: readonly Operation[],
  after: readonly Operation[],
): Change[] {
  const byApi = (operations: readonly Operation[]): Map<string, Operation[]> =>
    groupBy(operations, ({ api = "" }) => api);
  const byKey = (operations: readonly Operation[] = []): Map<string, Operation> =>
    new Map(operations.map((each) => [keyOf(each), each]));
  const [oldApis, newApis] = [byApi(before), byApi(after)];
  return [...new Set([...oldApis.keys(), ...newApis.keys()])].flatMap((api) => {
    const [olds, nows] = [byKey(oldApis.get(api)), byKey(newApis.get(api))];
    const staying = [...olds].filter(([key]) => nows.has(key)).map(([, old]) => old);
    const changes = [
      ...[...olds].filter(([key]) => !nows.has(key)).map(([, old]) => removal(old, newApis.get(api) ?? [])),
      ...[...nows].flatMap(([key, now]) => {
        const old = olds.get(key);
        return old ? edits(old, now) : addition(comparison, now, staying);
      }),
    ];
    const isWhole = api !== "" && (olds.size === 0 || nows.size === 0);
    return isWhole ? wholeApi(api, olds.size === 0 ? "added" : "removed", changes) : changes;
  });
}
