import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { findPlaces, type Place } from "@/lib/directory/places";
import { seenGroupPaths } from "@/lib/directory/seen-groups";
import { AppError } from "@/lib/errors/app-error";
import { readRules } from "@/lib/governance/rules";
import { brokenRule, liesUnder } from "@/lib/policy/rules";
import type { Rule } from "@/lib/policy/types";
import type { RequestedGrant } from "@/lib/policy/within";
import { addDays, dayOf, daysBetween } from "./days";
import { forbiddenIn } from "./standing";
import { overlaps, partIn } from "./tree";

// A token that is made for a tree and could not work there is refused at once. One that only passes through it, by all
// memberships or a legacy scope, is made and works elsewhere.

export interface BindingRule {
  readonly rule: Rule;
  readonly tree: Place | null;
  readonly part: RequestedGrant;
  readonly hidden?: boolean;
}

/** The instance's rules, and those of each group in which the grant names a place or the bot lives. */
export async function bindingRules(
  db: Database,
  grant: RequestedGrant,
  botPlaceId: number | null,
): Promise<BindingRule[]> {
  const rules = await readRules(db);
  if (rules.length === 0) return [];
  const places = await findPlaces(db, null, [botPlaceId ?? [], rules.flatMap(({ groupId }) => groupId ?? [])].flat());
  const home = places.find(({ id }) => id === botPlaceId);
  return rules.flatMap((rule): BindingRule | [] => {
    if (rule.groupId === null) return { rule, tree: null, part: grant };
    const tree = places.find(({ id }) => id === rule.groupId);
    if (!tree) return [];
    if (home && overlaps(home, tree)) return { rule, tree, part: partIn(grant, tree) };
    const scopes =
      grant.kind === "legacy" ? [] : grant.scopes.filter(({ place }) => place && liesUnder(place, tree.id));
    return scopes.length > 0 ? { rule, tree, part: { kind: "granular", scopes } } : [];
  });
}

/** A place that a token names may since have moved into a group which its owner cannot see, and no error may name. */
export async function asSeenBy(db: Database, userId: number, binding: readonly BindingRule[]): Promise<BindingRule[]> {
  const paths = await seenGroupPaths(
    db,
    userId,
    binding.flatMap(({ tree }) => tree?.id ?? []),
  );
  return binding.map((each) => (each.tree && !paths.has(each.tree.id) ? { ...each, hidden: true } : each));
}

export const latestDayUnder = ({ maxLifetimeDays }: Rule, now: Date): string | undefined =>
  maxLifetimeDays === null ? undefined : addDays(dayOf(now), maxLifetimeDays);

const violation = ({ tree, hidden }: BindingRule, field: string, problem: string): AppError =>
  new AppError(
    "unprocessable",
    `${field} ${problem}, by a rule of ${hidden ? "a group" : (tree?.fullPath ?? "this instance")}`,
    {
      field,
      reason: "policy_violation",
    },
  );

interface Life {
  readonly issuedOn: string;
  readonly expiresOn: string;
}

export function assertShortEnough(binding: readonly BindingRule[], { issuedOn, expiresOn }: Life): void {
  const limitOf = ({ rule }: BindingRule): number => rule.maxLifetimeDays ?? Number.MAX_SAFE_INTEGER;
  const [strictest] = binding.toSorted((a, b) => limitOf(a) - limitOf(b));
  if (!strictest || daysBetween(issuedOn, expiresOn) <= limitOf(strictest)) return;
  const days = limitOf(strictest);
  throw violation(strictest, "expires_at", `must be ${addDays(issuedOn, days)} or earlier (the limit is ${days} days)`);
}

/** `before` is what bound an edited token already. What it broke then does not block the edit. */
export function assertObeys(
  catalog: Catalog,
  binding: readonly BindingRule[],
  life: Life,
  now: Date,
  before: readonly BindingRule[] = [],
): void {
  const earlier = ({ rule }: BindingRule): BindingRule | undefined =>
    before.find((other) => other.rule.groupId === rule.groupId);
  for (const each of binding) {
    const { rule, part } = each;
    const was = earlier(each);
    if (part.kind === "legacy") {
      if (was?.part.kind !== "legacy" && brokenRule(rule, { legacy: true, lifetimeDays: 0 }, now))
        throw violation(each, "scopes", "cannot be used: legacy tokens are forbidden");
      continue;
    }
    const kept = was?.part.kind === "granular" ? forbiddenIn(catalog, rule, was.part) : [];
    const added = forbiddenIn(catalog, rule, part).filter((name) => !kept.includes(name));
    if (added.length > 0) throw violation(each, "granular_scopes", `has what is forbidden: ${added.join(", ")}`);
  }
  assertShortEnough(
    binding.filter((each) => !earlier(each)),
    life,
  );
}
