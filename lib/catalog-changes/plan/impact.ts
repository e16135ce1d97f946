import type { Rule, Switches } from "@/lib/policy/types";
import type { Difference } from "./compare";
import { Holdings } from "./holdings";
import type { Probe } from "./probes";
import { type Holder, TokenAnswers } from "./token-answers";
import type { Change, Direction, Question } from "./types";

export interface TokenImpact extends Record<Direction, readonly Question[]> {
  readonly changes: readonly Change[];
  readonly answers: TokenAnswers;
}

const expects = ({ widens, breaks }: Change, direction: Direction): boolean =>
  !!(direction === "gains" ? widens : breaks);

/** What the changes do to live tokens. It keeps counts only, however many tokens it is shown. */
export class Impact {
  readonly holdings: Holdings;
  readonly totals = { checked: 0, gains: 0, loses: 0 };
  private readonly counts = new Map<Change, Record<Direction, number>>();
  private readonly asking: readonly Change[];

  constructor(
    readonly difference: Difference,
    private readonly instance: { readonly switches: Switches; readonly rules: readonly Rule[]; readonly now: Date },
  ) {
    this.holdings = new Holdings([difference.before, difference.after], instance.rules);
    this.asking = difference.changes.filter(({ questions }) => questions?.length);
  }

  /** The tokens that gain and lose by one change. */
  of(change: Change): Record<Direction, number> {
    const count = this.counts.get(change) ?? { gains: 0, loses: 0 };
    this.counts.set(change, count);
    return count;
  }

  /** Counts a token, and returns what is to be asked about it; undefined if nothing is. */
  admit(holder: Holder): ((probes: readonly Probe[]) => TokenImpact | undefined) | undefined {
    this.totals.checked += 1;
    const names = this.holdings.add(holder.token);
    const concerning = this.asking.filter(
      ({ through }) => through?.some((name) => names.has(name) || this.holdings.inRules.has(name)) ?? true,
    );
    if (concerning.length === 0) return undefined;
    const answers = new TokenAnswers({ ...this.difference, ...this.instance }, holder);
    const raisedBy = new Map<Question, Change[]>();
    for (const change of concerning) {
      for (const question of change.questions ?? []) {
        const others = raisedBy.get(question);
        if (others) others.push(change);
        else if (answers.mayBeAllowed(question)) raisedBy.set(question, [change]);
      }
    }
    return raisedBy.size === 0 ? undefined : (probes) => this.judge(answers, raisedBy, probes);
  }

  private judge(
    answers: TokenAnswers,
    raisedBy: ReadonlyMap<Question, Change[]>,
    probes: readonly Probe[],
  ): TokenImpact | undefined {
    const found = { gains: [] as Question[], loses: [] as Question[] };
    const blamed = { gains: new Set<Change>(), loses: new Set<Change>() };
    for (const [question, changes] of raisedBy) {
      for (const direction of answers.directions(question, probes)) {
        found[direction].push(question);
        // Where no change was expected to do this, each that may have is taken to.
        const suspects = [changes.filter((change) => expects(change, direction)), changes].find(
          (some) => some.length > 0,
        );
        for (const change of suspects ?? []) blamed[direction].add(change);
      }
    }
    for (const direction of ["gains", "loses"] as const) {
      if (found[direction].length > 0) this.totals[direction] += 1;
      for (const change of blamed[direction]) this.of(change)[direction] += 1;
    }
    const changes = [...new Set([...blamed.loses, ...blamed.gains])];
    return changes.length > 0 ? { ...found, changes, answers } : undefined;
  }
}
