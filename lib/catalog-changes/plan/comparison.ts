import { groupBy } from "@/lib/catalog/group-by";
import { BOUNDARY_TYPES, type BoundaryType, type Catalog } from "@/lib/catalog/types";
import { legacyScopeHolds } from "@/lib/policy/scopes";
import type { Operation, Question, Side } from "./types";

const listFormat = new Intl.ListFormat("en", { type: "conjunction" });

export const listed = (names: Iterable<string>): string => listFormat.format(names);

export function without<T>(items: Iterable<T>, others: Iterable<T>): T[] {
  const excluded = new Set(others);
  return [...items].filter((item) => !excluded.has(item)).sort();
}

export const sameSet = <T>(a: Iterable<T>, b: Iterable<T>): boolean =>
  without(a, b).length === 0 && without(b, a).length === 0;

/** The operations that need each raw permission. */
export function operationsByRaw(operations: readonly Operation[]): Map<string, Operation[]> {
  const uses = operations.flatMap((operation) => operation.permissions.map((name) => ({ name, operation })));
  return new Map([...groupBy(uses, (use) => use.name)].map(([name, all]) => [name, all.map((use) => use.operation)]));
}

/** Two catalogs, and what every kind of change needs to know about their raw permissions. */
export class Comparison {
  readonly before: Catalog;
  readonly after: Catalog;
  readonly neededBefore: ReadonlyMap<string, readonly Operation[]>;
  readonly neededAfter: ReadonlyMap<string, readonly Operation[]>;
  /** Every raw permission that anything can ask for, before or after. */
  readonly allRaw: readonly string[];
  private readonly questions = new Map<string, Question[]>();

  constructor(
    before: Side,
    after: Side,
    private readonly askedAsPrivate: readonly string[],
  ) {
    this.before = before.catalog;
    this.after = after.catalog;
    this.neededBefore = operationsByRaw(before.operations);
    this.neededAfter = operationsByRaw(after.operations);
    const sources = [this.before.raw, this.after.raw, this.neededBefore, this.neededAfter];
    this.allRaw = [...new Set(sources.flatMap((source) => [...source.keys()]))].sort();
  }

  /** Nothing could ask for it before, so nobody can lose it. */
  isNew = (raw: string): boolean => !this.before.raw.has(raw) && !this.neededBefore.has(raw);

  /** Nothing can ask for it afterwards. Its deletion is the one change to report. */
  isGone = (raw: string): boolean => !this.after.raw.has(raw) && !this.neededAfter.has(raw);

  /** The bundles that tokens may hold already, and that grant it afterwards. */
  existingBundlesWith = (raw: string): string[] =>
    (this.after.bundlesByRaw.get(raw) ?? []).map(({ name }) => name).filter((name) => this.before.assignable.has(name));

  /** The same for legacy scopes. */
  existingScopesWith = (raw: string): string[] =>
    [...this.after.legacyScopes.values()]
      .filter((scope) => this.before.legacyScopes.has(scope.name) && legacyScopeHolds(scope, "personal", raw))
      .map(({ name }) => name);

  ask = (raws: Iterable<string>): Question[] => [...new Set(raws)].flatMap((raw) => this.questionsAbout(raw));

  private questionsAbout(raw: string): Question[] {
    const known = this.questions.get(raw);
    if (known) return known;
    const needing = [...(this.neededBefore.get(raw) ?? []), ...(this.neededAfter.get(raw) ?? [])];
    const questions = BOUNDARY_TYPES.flatMap((type): Question[] => {
      const isDeclared = needing.some(({ boundaryTypes }) => boundaryTypes.includes(type));
      if (!isDeclared && !isCheckable(this.before, raw, type) && !isCheckable(this.after, raw, type)) return [];
      const need = { requirement: { permissions: [raw] }, type };
      const same = {
        about: "permission",
        name: raw,
        before: need,
        after: need,
        alsoPrivate: this.askedAsPrivate.includes(raw),
      } as const;
      if (this.isNew(raw)) return [{ ...same, only: "gains" }];
      // A check or an outside operation that names an undefined permission is refused. A built-in one is still decided.
      if (!this.before.raw.has(raw) && this.after.raw.has(raw)) return [same, { ...same, before: null }];
      if (this.after.raw.has(raw) || !this.before.raw.has(raw)) return [same];
      return [{ ...same, after: null }, ...(isDeclared && !this.isGone(raw) ? [same] : [])];
    });
    this.questions.set(raw, questions);
    return questions;
  }
}

/** Whether `POST /api/v1/check` takes the question. */
function isCheckable(catalog: Catalog, raw: string, type: BoundaryType): boolean {
  const bundles = catalog.bundlesByRaw.get(raw);
  return catalog.raw.has(raw) && (bundles?.some(({ boundaries }) => boundaries.includes(type)) ?? true);
}
