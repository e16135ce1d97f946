import type { Catalog, LegacyScope } from "@/lib/catalog/types";
import { type Comparison, listed, without } from "./comparison";
import type { Change, Question } from "./types";

const SUDO: Question = { about: "power", name: "sudo", before: null, after: null };

const rawOf = ({ allRaw }: Comparison, { permissions }: LegacyScope): Iterable<string> =>
  permissions === "all" ? allRaw : permissions;

/** A power changes what the token's other scopes can do, so then everything is in question. */
function questionsAbout(comparison: Comparison, ...scopes: LegacyScope[]): Question[] {
  if (scopes.some(({ unlocks }) => unlocks)) return [SUDO, ...comparison.ask(comparison.allRaw)];
  return comparison.ask(scopes.flatMap((scope) => [...rawOf(comparison, scope)]));
}

const isInSomeRole = ({ roles, anonymous, everyone, bot }: Catalog, raw: string): boolean =>
  [anonymous, everyone, bot, ...[...roles.values()].flatMap(({ permissions }) => Object.values(permissions))].some(
    (held) => held.has(raw),
  );

function edits(comparison: Comparison, old: LegacyScope, now: LegacyScope): Change[] {
  const { ask, isNew, isGone } = comparison;
  const { name } = now;
  const changes: Change[] = [];
  const add = (verb: "widened" | "narrowed", what: string, questions: Question[], rest: Partial<Change> = {}): void => {
    const effect = { widens: verb === "widened", breaks: verb === "narrowed", ...rest };
    const summary = `The legacy scope ${name} ${what}.`;
    changes.push({
      kind: `legacy_scope_${verb}`,
      subject: name,
      summary,
      through: [`scope ${name}`],
      questions,
      ...effect,
    });
  };
  const addFor = (raws: string[], verb: "widened" | "narrowed", what: string, rest?: Partial<Change>): void => {
    if (raws.length > 0) add(verb, what.replace("%", listed(raws)), ask(raws), rest);
  };
  const whole = (): Question[] => questionsAbout(comparison, old, now);
  const canBeLost = (raw: string): boolean => !isNew(raw) && !isGone(raw);

  if (old.permissions !== "all" && now.permissions !== "all") {
    const gained = without(now.permissions, old.permissions);
    const isInUse = (raw: string): boolean => comparison.neededAfter.has(raw) || isInSomeRole(comparison.after, raw);
    addFor(
      gained.filter((raw) => !isNew(raw)),
      "widened",
      "gains %",
    );
    addFor(
      gained.filter((raw) => isNew(raw) && isInUse(raw)),
      "widened",
      "gains the new %",
      { safeIf: "unfelt" },
    );
    addFor(
      gained.filter((raw) => isNew(raw) && !isInUse(raw)),
      "widened",
      "gains the new %",
      {
        widens: false,
        note: "No operation needs it and no role has it yet. The plan of the change that adds either will show the gain.",
      },
    );
    addFor(without(old.permissions, now.permissions).filter(canBeLost), "narrowed", "loses %");
  } else if (old.permissions !== "all") add("widened", "now grants everything", whole());
  else if (now.permissions !== "all")
    add("narrowed", `now grants only ${listed([...now.permissions].sort()) || "nothing"}`, whole());

  addFor(
    without(old.personalOnly, now.personalOnly).filter((raw) => !isGone(raw)),
    "widened",
    "no longer keeps % from group and project tokens",
  );
  addFor(
    without(now.personalOnly, old.personalOnly).filter(canBeLost),
    "narrowed",
    "now keeps % from group and project tokens",
  );
  for (const type of without(now.tokenTypes, old.tokenTypes)) add("widened", `now counts for ${type} tokens`, whole());
  for (const type of without(old.tokenTypes, now.tokenTypes))
    add("narrowed", `no longer counts for ${type} tokens`, whole());
  if (old.botsAlsoNeed !== now.botsAlsoNeed) {
    if (old.botsAlsoNeed) add("widened", `no longer needs ${old.botsAlsoNeed} beside it`, whole());
    if (now.botsAlsoNeed)
      add("narrowed", `now needs ${now.botsAlsoNeed} beside it on group and project tokens`, whole());
  }
  if (old.unlocks !== now.unlocks) {
    if (old.unlocks) add("narrowed", `no longer unlocks ${old.unlocks}`, whole());
    if (now.unlocks) add("widened", `now unlocks ${now.unlocks}`, whole());
  }
  const offer = ({ description, adminOnly, feature, breadth }: LegacyScope): string =>
    JSON.stringify([description, adminOnly, feature, breadth]);
  if (offer(old) !== offer(now))
    changes.push({
      kind: "legacy_scope_edited",
      subject: name,
      summary: `The legacy scope ${name} is worded or offered differently.`,
    });
  return changes;
}

export function legacyScopeChanges(comparison: Comparison): Change[] {
  const [before, after] = [comparison.before.legacyScopes, comparison.after.legacyScopes];
  const whole = (scope: LegacyScope, verb: "added" | "removed"): Change => ({
    kind: `legacy_scope_${verb}`,
    subject: scope.name,
    summary: `The legacy scope ${scope.name} is ${verb}.`,
    breaks: verb === "removed",
    through: [`scope ${scope.name}`],
    questions: questionsAbout(comparison, scope),
  });
  return [
    ...[...before.values()].filter(({ name }) => !after.has(name)).map((scope) => whole(scope, "removed")),
    ...[...after.values()].flatMap((now) => {
      const old = before.get(now.name);
      return old ? edits(comparison, old, now) : whole(now, "added");
    }),
  ];
}
