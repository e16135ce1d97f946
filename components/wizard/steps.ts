import { whereInSentence } from "@/components/grant/words";
import { say } from "@/components/words/say";
import { dayText } from "@/components/words/time";
import { MAX_SCOPES, MAX_TEXT_LENGTH } from "@/lib/tokens/limits";
import { applyingRules } from "./applying-rules";
import { isInside, mayGiveBot } from "./bot";
import { type Draft, dayAfter, expiryDay, isSomewhere, type Setting, tokenTypeOf } from "./draft";
import { grantOf } from "./draft-grant";
import { addressesProblem, rateProblem } from "./limits";

export const STEPS = ["details", "access", "permissions", "review"] as const;
export type Step = (typeof STEPS)[number];

/** What keeps a step from being complete. */
export interface Problem {
  readonly step: Step;
  readonly message: string;
  readonly field?: "name" | "description" | "expiry" | "botRole" | "allowedIps" | "rateLimit";
  readonly partKey?: number;
}

export const isDay = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;

function botProblems({ bot }: Draft, setting: Setting): Problem[] {
  const step = "details";
  if (!bot || setting.editing) return [];
  if (!bot.holder) return [{ step, message: say("Choose the group or project that the token belongs to.") }];
  return mayGiveBot(bot.accessLevel, bot.holder, setting)
    ? []
    : [{ step, field: "botRole", message: "Choose a role that allows nothing beyond your own." }];
}

function detailsProblems(draft: Draft, setting: Setting): Problem[] {
  const { facts, editing } = setting;
  const day = expiryDay(draft, facts);
  const [earliest, latest] = [dayAfter(facts, 1), dayAfter(facts, facts.maxLifetimeDays)];
  const tooLong = (text: string): string | false =>
    text.trim().length > MAX_TEXT_LENGTH && `Use at most ${MAX_TEXT_LENGTH} characters.`;
  const messages = {
    name: (draft.name.trim() === "" && "Give the token a name.") || tooLong(draft.name),
    description: tooLong(draft.description),
    expiry:
      !editing &&
      (!isDay(day) || day < earliest || day > latest) &&
      `Choose a date from ${dayText(earliest)} to ${dayText(latest)}.`,
  };
  return (["name", "description", "expiry"] as const)
    .flatMap<Problem>((field) => (messages[field] ? { step: "details", field, message: messages[field] } : []))
    .concat(botProblems(draft, setting));
}

function limitsProblems(draft: Draft): Problem[] {
  const messages = { allowedIps: addressesProblem(draft), rateLimit: rateProblem(draft) };
  return (["allowedIps", "rateLimit"] as const).flatMap((field) =>
    messages[field] ? { step: "access", field, message: messages[field] } : [],
  );
}

function accessProblems(draft: Draft, { facts, editing }: Setting): Problem[] {
  const step = "access";
  const { parts, bot } = draft;
  if (draft.legacy) return [];
  if (!facts.fineGrained[tokenTypeOf(draft)] && editing?.legacyScopes !== null)
    return [{ step, message: "An admin has switched fine-grained tokens off here. Use legacy scopes instead." }];
  const holder = bot?.holder;
  if (
    holder &&
    parts.some(
      ({ access, places }) =>
        (access !== "selected_memberships" && access !== "user") || !places.every((place) => isInside(place, holder)),
    )
  ) {
    return [{ step, message: `A token of ${holder.fullPath} can act only there. Remove the other places.` }];
  }
  if (!parts.some(isSomewhere))
    return [{ step, message: say("Choose at least one group or project, or something under Other access.") }];
  if (parts.some((part) => !isSomewhere(part) && part.permissions.length > 0)) {
    return [
      { step, message: say("One selection has permissions but no group or project. Choose one for it, or remove it.") },
    ];
  }
  const scopes = new Set(
    parts
      .filter(isSomewhere)
      .flatMap(({ access, places }): (string | number)[] =>
        places.length > 0 ? places.map(({ id }) => id) : [access],
      ),
  );
  return scopes.size > MAX_SCOPES
    ? [{ step, message: say`A token holds at most ${MAX_SCOPES} places. Choose their group instead.` }]
    : [];
}

function permissionsProblems(draft: Draft, setting: Setting): Problem[] {
  if (draft.legacy && draft.legacyScopes.length === 0)
    return [{ step: "permissions", message: "Choose at least one scope." }];
  return grantOf(draft, setting)
    .filter(({ permissions }) => permissions.length === 0)
    .map((granted) => ({
      step: "permissions",
      partKey: granted.source.key,
      message: `Choose at least one permission for ${whereInSentence(granted)}, or remove it under Access.`,
    }));
}

/** They hold up only the last step: choosing a place must not throw the person back to the expiry. */
const ruleProblems = (draft: Draft, setting: Setting): Problem[] =>
  applyingRules(draft, setting)
    .flatMap(({ breaches }) => breaches.filter(({ blocks }) => blocks))
    .map(({ message }) => ({ step: "review", message }));

/** In the order of the steps. */
export const problemsOf = (draft: Draft, setting: Setting): Problem[] => [
  ...detailsProblems(draft, setting),
  ...accessProblems(draft, setting),
  ...limitsProblems(draft),
  ...permissionsProblems(draft, setting),
  ...ruleProblems(draft, setting),
];

/** The last step that may be opened: the first that is not complete. */
export const furthestStep = (problems: readonly Problem[]): Step => problems[0]?.step ?? "review";

export const errorOf = (problems: readonly Problem[], field: Problem["field"]): string | undefined =>
  problems.find((problem) => problem.field === field)?.message;
