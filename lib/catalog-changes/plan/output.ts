import { printable } from "@/lib/catalog/problems";
import { listed } from "./comparison";
import type { Access, AffectedToken } from "./count-tokens";
import type { Held } from "./holdings";
import type { Plan, Retirement } from "./plan";
import type { Spool } from "./spool";
import { CLASSES } from "./verdicts";

const MAX_SHOWN = 8;

const counted = (count: number, noun: string): string =>
  `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
const holders = ({ tokens, rules }: Held): string => `${counted(tokens, "live token")} and ${counted(rules, "rule")}`;
const gainAndLoss = ({ gaining, losing }: { gaining: number; losing: number }): string =>
  `${losing.toLocaleString("en")} losing access, ${gaining.toLocaleString("en")} gaining`;

function changeLines({
  id,
  summary,
  note,
  tokens,
  held_by,
  acknowledged,
  widens,
  breaks,
}: Plan["changes"][number]): string[] {
  const marks = [widens && breaks && "also widening", acknowledged && "acknowledged"].filter(Boolean);
  const isSafe = !widens && !breaks;
  const details = [
    note,
    tokens && !isSafe && `Live tokens: ${gainAndLoss(tokens)}.${held_by ? ` Held by ${holders(held_by)}.` : ""}`,
  ].flatMap((line) => line || []);
  if (isSafe) return [`  ${summary}`, ...details.map((line) => `    ${line}`)];
  return [
    `  ${id}  ${summary}${marks.length > 0 ? ` [${marks.join(", ")}]` : ""}`,
    ...details.map((line) => `    ${line}`),
  ];
}

function retirementLine({ name, last_step, replaced_by, ready, held_by }: Retirement): string {
  const step = last_step === "end_split" ? "what it gives away can be removed from it" : "its file can go";
  const subject = `  ${name}${replaced_by.length > 0 ? ` (to ${listed(replaced_by)})` : ""}:`;
  if (!held_by) return `${subject} only the database can tell when ${step}.`;
  if (ready) return `${subject} nothing depends on it any more, so ${step}.`;
  if (held_by.tokens + held_by.rules === 0) return `${subject} not yet. Deploy this change first, and plan again.`;
  return `${subject} not yet. ${holders(held_by)} still depend on it.`;
}

function some(items: readonly string[]): string {
  return (
    items.slice(0, MAX_SHOWN).join(", ") + (items.length > MAX_SHOWN ? ` and ${items.length - MAX_SHOWN} more` : "")
  );
}

function tokenLines({ id, name, owner, state, gains, loses, used }: AffectedToken): string[] {
  const access = (all: readonly Access[]): string =>
    some(all.map((each) => each.name + (each.boundary_type ? ` (${each.boundary_type})` : "")));
  return [
    `  Token ${id}, ${JSON.stringify(name)}, of ${owner}${state === "active" ? "" : ` (${state})`}`,
    ...(loses.length > 0 ? [`    loses ${access(loses)}`] : []),
    ...(gains.length > 0 ? [`    gains ${access(gains)}`] : []),
    ...used
      .slice(0, MAX_SHOWN)
      .map(
        ({ operation, at, calls, last_at }) =>
          `    used ${operation}${at ? ` on ${at}` : ""}: ${counted(calls, "call")}, the last on ${last_at.slice(0, 10)}`,
      ),
    ...(used.length > MAX_SHOWN ? [`    and ${counted(used.length - MAX_SHOWN, "more use")}`] : []),
  ];
}

function ending({ result, counts, changes }: Plan): string[] {
  if (changes.length === 0) return ["No changes."];
  const tally = `${counts.breaking} breaking, ${counts.widening} widening, ${counts.safe} safe.`;
  if (result !== "unacknowledged") return [`${tally} ${result === "safe" ? "All is safe." : "All is acknowledged."}`];
  return [
    `${tally} Not acknowledged: ${counts.unacknowledged}.`,
    'To let them pass, add --record "REASON" and commit the file that it writes; or, for one run, --acknowledge ID.',
  ];
}

async function* textLines(plan: Plan, spool: Spool, limit: number): AsyncGenerator<string> {
  yield `From ${plan.from} to ${plan.to}`;
  for (const worst of CLASSES) {
    const own = plan.changes.filter((change) => change.class === worst);
    if (own.length > 0) yield* ["", worst.toUpperCase(), ...own.flatMap(changeLines)];
  }
  if (plan.retiring.length > 0) yield* ["", "BEING RETIRED", ...plan.retiring.map(retirementLine)];
  if (plan.live_tokens) {
    const { checked, used_what_is_lost: used } = plan.live_tokens;
    const usage =
      used === null || plan.live_tokens.losing === 0 ? "" : ` ${counted(used, "token")} used what would be lost.`;
    yield* ["", "TOKENS", `  Of ${counted(checked, "live token")}: ${gainAndLoss(plan.live_tokens)}.${usage}`];
    let shown = 0;
    for await (const line of spool.lines()) {
      if (shown++ >= limit) break;
      yield* tokenLines(JSON.parse(line));
    }
    if (spool.size > limit) yield `  ${counted(spool.size - limit, "more token")}: --all-tokens or --json lists them.`;
  }
  if (plan.notes.length > 0) yield* ["", ...plan.notes];
  yield* ["", ...ending(plan)];
}

export async function* planText(plan: Plan, spool: Spool, limit: number): AsyncGenerator<string> {
  for await (const line of textLines(plan, spool, limit)) yield `${printable(line)}\n`;
}

/** One document. The tokens come last, one to a line, and are never all in memory. */
export async function* planJson(plan: Plan, spool: Spool): AsyncGenerator<string> {
  yield JSON.stringify(plan, null, 2).replace(/\n\}$/, ',\n  "tokens": [');
  let separator = "";
  for await (const line of spool.lines()) {
    yield `${separator}\n    ${line}`;
    separator = ",";
  }
  yield `${separator && "\n  "}]\n}\n`;
}
