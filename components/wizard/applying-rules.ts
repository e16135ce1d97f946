import { treeText } from "@/components/rules/words";
import { counted, listed } from "@/components/words/phrases";
import type { PlaceView } from "@/lib/api/pages/place-view";
import type { PartView } from "@/lib/api/pages/token-view";
import type { WizardRule } from "@/lib/api/pages/wizard-rules";
import { dayOf, daysBetween } from "@/lib/tokens/days";
import { type Draft, expiryDay, type Setting } from "./draft";
import { grantOf } from "./draft-grant";

/** One way in which the draft breaks a rule. */
export interface Breach {
  readonly message: string;
  /** The server would refuse it. Otherwise the token is made, and works only outside that tree. */
  readonly blocks: boolean;
  readonly fix: { readonly days: number } | { readonly step: "access" | "permissions" };
}

export interface ApplyingRule {
  readonly rule: WizardRule;
  readonly breaches: readonly Breach[];
}

const isUnder = (inner: string, outer: string): boolean => `${inner}/`.startsWith(`${outer}/`);

/** The parts that name a place in the rule's tree, and those that also reach it without naming one. */
function partsIn(parts: readonly PartView[], { path }: WizardRule): { named: PartView[]; reaching: PartView[] } {
  const names = (part: PartView): boolean => !path || part.places.some(({ fullPath }) => isUnder(fullPath, path));
  const passes = ({ access, places }: PartView): boolean =>
    access === "all_memberships" || places.some(({ fullPath }) => isUnder(path ?? "", fullPath));
  return { named: parts.filter(names), reaching: parts.filter((part) => names(part) || passes(part)) };
}

function applying(rule: WizardRule, draft: Draft, setting: Setting): ApplyingRule | [] {
  const { facts, editing, permissions } = setting;
  const { path, max_lifetime_days: days, forbid_legacy: legacy } = rule;
  const holder: PlaceView | null | undefined = draft.bot?.holder;
  const atHome = !path || (!!holder && (isUnder(holder.fullPath, path) || isUnder(path, holder.fullPath)));
  const { named, reaching } = partsIn(grantOf(draft, setting), rule);
  if (!atHome && (holder || (!draft.legacy && reaching.length === 0))) return [];

  const before = editing && partsIn(editing.parts, rule).named;
  const binds = (atHome || named.length > 0) && !(editing && (atHome || before?.length));
  const forbiddenIn = (parts: readonly PartView[]): string[] => [
    ...new Set(
      parts
        .flatMap((part) => part.permissions)
        .filter(({ name }) => permissions.get(name)?.raw.some((raw) => rule.forbiddenRaw.includes(raw)))
        .map(({ title }) => title),
    ),
  ];
  const where = treeText(path);
  const today = dayOf(new Date(facts.now));
  const lifetime = daysBetween(editing ? dayOf(new Date(editing.createdAt)) : today, expiryDay(draft, facts));
  const forbidden = forbiddenIn(reaching);

  const breaches: Breach[] = [];
  if (days !== null && lifetime > days) {
    const message = `It lives ${counted(lifetime, "day")}, and ${where} allows ${days}.${editing ? " Rotate it to an earlier date first." : ""}`;
    breaches.push({ message, blocks: binds, fix: editing ? { step: "access" } : { days } });
  }
  if (draft.legacy && (legacy === true || (legacy && legacy <= today)))
    breaches.push({ message: `It is a legacy token, which ${where} forbids.`, blocks: binds, fix: { step: "access" } });
  if (forbidden.length > 0) {
    const blocks = forbiddenIn(named).some((title) => !forbiddenIn(before ?? []).includes(title));
    breaches.push({
      message: `It holds ${listed(forbidden)}, which ${where} forbids.`,
      blocks,
      fix: { step: "permissions" },
    });
  }
  return { rule, breaches };
}

/** The rules of every tree that the draft reaches. The server has the last word. */
export const applyingRules = (draft: Draft, setting: Setting): ApplyingRule[] =>
  setting.facts.rules.flatMap((rule) => applying(rule, draft, setting));
