import { whereInSentence } from "@/components/grant/words";
import { dayText } from "@/components/words/time";
import { MAX_SCOPES, MAX_TEXT_LENGTH } from "@/lib/tokens/limits";
import { type Draft, dayAfter, expiryDay, isSomewhere, type Setting } from "./draft";
import { grantOf } from "./draft-grant";

export const STEPS = ["details", "access", "permissions", "review"] as const;
export type Step = (typeof STEPS)[number];

/** What keeps a step from being complete. */
export interface Problem {
  readonly step: Step;
  readonly message: string;
  readonly field?: "name" | "description" | "expiry";
  readonly partKey?: number;
}

export const isDay = (text: string): boolean =>
  /^\d{4}-\d\d-\d\d$/.test(text) && new Date(text).toJSON()?.startsWith(text) === true;

function detailsProblems(draft: Draft, { facts }: Setting): Problem[] {
  const day = expiryDay(draft, facts);
  const [earliest, latest] = [dayAfter(facts, 1), dayAfter(facts, facts.maxLifetimeDays)];
  const tooLong = (text: string): string | false =>
    text.trim().length > MAX_TEXT_LENGTH && `Use at most ${MAX_TEXT_LENGTH} characters.`;
  const messages = {
    name: (draft.name.trim() === "" && "Give the token a name.") || tooLong(draft.name),
    description: tooLong(draft.description),
    expiry:
      (!isDay(day) || day < earliest || day > latest) &&
      `Choose a date from ${dayText(earliest)} to ${dayText(latest)}.`,
  };
  return (["name", "description", "expiry"] as const).flatMap((field) =>
    messages[field] ? { step: "details", field, message: messages[field] } : [],
  );
}

function accessProblems({ parts }: Draft): Problem[] {
  const step = "access";
  if (!parts.some(isSomewhere))
    return [{ step, message: "Choose at least one group or project, or another boundary." }];
  if (parts.some((part) => !isSomewhere(part) && part.permissions.length > 0)) {
    return [
      { step, message: "One selection has permissions but no group or project. Choose one for it, or remove it." },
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
    ? [{ step, message: `A token holds at most ${MAX_SCOPES} places. Choose their group instead.` }]
    : [];
}

function permissionsProblems(draft: Draft, setting: Setting): Problem[] {
  return grantOf(draft, setting)
    .filter(({ permissions }) => permissions.length === 0)
    .map((granted) => ({
      step: "permissions",
      partKey: granted.source.key,
      message: `Choose at least one permission for ${whereInSentence(granted)}, or remove it under Access.`,
    }));
}

/** In the order of the steps. */
export const problemsOf = (draft: Draft, setting: Setting): Problem[] => [
  ...detailsProblems(draft, setting),
  ...accessProblems(draft),
  ...permissionsProblems(draft, setting),
];

/** The last step that may be opened: the first that is not complete. */
export const furthestStep = (problems: readonly Problem[]): Step => problems[0]?.step ?? "review";
