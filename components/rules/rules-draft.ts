import { isDay } from "@/components/wizard/steps";
import type { RulesJson } from "@/lib/api/rules/rule-routes";
import { MAX_RULE_LIFETIME_DAYS } from "@/lib/tokens/limits";

/** The rules as the form holds them. */
export interface RulesDraft {
  /** As typed. */
  readonly days: string;
  readonly approval: boolean;
  readonly soleOwner: boolean;
  readonly legacy: "allowed" | "from" | "forbidden";
  readonly legacyFrom: string;
  readonly forbidden: readonly string[];
}

export function draftOf(rules: RulesJson): RulesDraft {
  const { forbid_legacy: legacy } = rules;
  return {
    days: String(rules.max_lifetime_days ?? ""),
    approval: rules.require_approval,
    soleOwner: rules.sole_owner_may_approve,
    legacy: (legacy === true && "forbidden") || (legacy ? "from" : "allowed"),
    legacyFrom: typeof legacy === "string" ? legacy : "",
    forbidden: rules.forbidden_permissions,
  };
}

export function problemsOf({ days, legacy, legacyFrom }: RulesDraft): { days?: string; legacyFrom?: string } {
  const isDays = /^\d+$/.test(days.trim()) && Number(days) >= 1 && Number(days) <= MAX_RULE_LIFETIME_DAYS;
  return {
    ...(days.trim() !== "" &&
      !isDays && { days: `Use a whole number from 1 to ${MAX_RULE_LIFETIME_DAYS}, or leave it empty.` }),
    ...(legacy === "from" && !isDay(legacyFrom) && { legacyFrom: "Choose a date." }),
  };
}

export type RuleChanges = Partial<Omit<RulesJson, "group_id">>;

/** Only what differs, so that saving does not undo a colleague's change to another rule. */
export function changesOf(saved: RulesJson, draft: RulesDraft): RuleChanges {
  const wanted: RuleChanges = {
    max_lifetime_days: draft.days.trim() === "" ? null : Number(draft.days),
    require_approval: draft.approval,
    sole_owner_may_approve: draft.soleOwner,
    forbid_legacy: draft.legacy === "from" ? draft.legacyFrom : draft.legacy === "forbidden",
    forbidden_permissions: draft.forbidden.toSorted(),
  };
  return Object.fromEntries(
    Object.entries(wanted).filter(([name, value]) => String(value) !== String(Reflect.get(saved, name))),
  );
}
