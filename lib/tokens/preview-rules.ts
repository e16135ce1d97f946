import type { Catalog } from "@/lib/catalog/types";
import { brokenRule, hasBegun } from "@/lib/policy/rules";
import type { Rule } from "@/lib/policy/types";
import { standingWith } from "./standing";
import { ruleFactsOf } from "./token";
import type { TokenInTree } from "./tree";

export const EFFECT_RULES = [
  "max_lifetime_days",
  "forbid_legacy",
  "require_approval",
  "forbidden_permissions",
] as const;

/** One way in which a change of rules would stop a token. */
export interface Effect {
  readonly rule: (typeof EFFECT_RULES)[number];
  /** The day from which; null for at once. */
  readonly from: string | null;
  /** What it would lose; empty when it would stop altogether. */
  readonly permissions: string[];
}

/** What `after` would do to a token that works under `before`. */
export function effectsOn(catalog: Catalog, asked: TokenInTree, before: Rule, after: Rule, now: Date): Effect[] {
  const [was, will] = [standingWith(catalog, before, asked, now), standingWith(catalog, after, asked, now)];
  if (was.broken || (was.state && (was.state === "ended" || !was.approval?.approved))) return [];
  const facts = ruleFactsOf(asked.token);
  const whole = (rule: Effect["rule"], from: string | null = null): Effect => ({ rule, from, permissions: [] });
  const legacyFrom = after.forbidLegacyFrom && !hasBegun(after.forbidLegacyFrom, now) ? after.forbidLegacyFrom : null;
  const legacyEnds =
    facts.legacy &&
    after.forbidLegacy &&
    (legacyFrom === null || (legacyFrom < asked.token.expiresOn && legacyFrom !== before.forbidLegacyFrom));
  const lost = will.forbidden.filter((name) => !was.forbidden.includes(name));
  const unapproved = will.state !== "approved" || (will.approval?.struck.length ?? 0) > 0;
  return [
    ...(brokenRule(after, { ...facts, legacy: false }, now) ? [whole("max_lifetime_days")] : []),
    ...(legacyEnds ? [whole("forbid_legacy", legacyFrom)] : []),
    ...(!was.state && will.state && unapproved
      ? [
          {
            ...whole("require_approval"),
            permissions: will.state === "approved" ? [...(will.approval?.struck ?? [])] : [],
          },
        ]
      : []),
    ...(lost.length > 0 ? [{ ...whole("forbidden_permissions"), permissions: lost }] : []),
  ];
}
