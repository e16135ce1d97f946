import type { BoundaryType } from "@/lib/catalog/types";
import type { Queries } from "@/lib/db/connection";
import { stateOf, type TokenState } from "@/lib/tokens/token";
import type { Difference } from "./compare";
import { Impact } from "./impact";
import { hasUsageLog, type LostUse, readLostUses } from "./lost-uses";
import { readCensus, readSurroundings } from "./stored-places";
import { liveTokenPages, readInstance } from "./stored-tokens";
import type { Change, Question } from "./types";
import { idOf } from "./verdicts";

export interface Access {
  readonly kind: Question["about"];
  readonly name: string;
  /** Null for a power, and for an operation that needs no permission. */
  readonly boundary_type: BoundaryType | null;
}

export interface AffectedToken {
  readonly id: number;
  readonly name: string;
  readonly owner: string;
  readonly state: TokenState;
  readonly last_used_at: string | null;
  readonly gains: readonly Access[];
  readonly loses: readonly Access[];
  readonly used: readonly LostUse[];
  /** The ids of the changes that do it. */
  readonly changes: readonly string[];
}

export interface Count {
  readonly impact: Impact;
  /** The tokens that have used something they would lose. Null where the database has no usage log. */
  readonly usedWhatIsLost: number | null;
}

function accessOf(questions: readonly Question[], side: "before" | "after"): Access[] {
  const all = questions.map(({ about: kind, name, [side]: need }) => ({
    kind,
    name,
    boundary_type: need && "permissions" in need.requirement ? need.type : null,
  }));
  return [...new Map(all.map((each) => [`${each.name} ${each.boundary_type}`, each])).values()];
}

async function scan(
  db: Queries,
  difference: Difference,
  now: Date,
  report: (tokens: AffectedToken[]) => void,
): Promise<Count> {
  const instance = await readInstance(db);
  const impact = new Impact(difference, { ...instance, now });
  const [census, hasLog] = [await readCensus(db), await hasUsageLog(db)];
  const ids = new Map<Change, string>(difference.changes.map((change) => [change, idOf(change)]));
  let usedWhatIsLost = 0;

  for await (const page of liveTokenPages(db, instance.rules, now)) {
    const concerned = page.flatMap((holder) => {
      const judge = impact.admit(holder);
      return judge ? { holder, judge } : [];
    });
    if (concerned.length === 0) continue;
    const around = await readSurroundings(
      db,
      census,
      concerned.map(({ holder }) => holder),
    );
    const affected = concerned.flatMap(({ holder, judge }) => {
      const found = judge(around.probesOf(holder));
      return found
        ? { holder, impact: found, lineageId: holder.row.lineageId, standing: around.standingOf(holder) }
        : [];
    });
    const losers = affected.filter((each) => each.impact.loses.length > 0);
    const uses = hasLog && losers.length > 0 ? await readLostUses(db, losers, difference.rawRenames) : undefined;
    const tokens = affected.map((each): AffectedToken => {
      const { row, owner } = each.holder;
      return {
        id: row.id,
        name: row.name,
        owner: owner.username,
        state: stateOf(row, now),
        last_used_at: row.lastUsedAt?.toISOString() ?? null,
        gains: accessOf(each.impact.gains, "after"),
        loses: accessOf(each.impact.loses, "before"),
        used: uses?.get(each) ?? [],
        changes: each.impact.changes.flatMap((change) => ids.get(change) ?? []),
      };
    });
    usedWhatIsLost += tokens.filter(({ used }) => used.length > 0).length;
    report(tokens);
  }
  return { impact, usedWhatIsLost: hasLog ? usedWhatIsLost : null };
}

/** Reads one moment of the database, in a transaction that cannot write. `report` gets the affected tokens by pages. */
export async function countTokens(
  db: Queries,
  difference: Difference,
  now: Date,
  report: (tokens: AffectedToken[]) => void,
): Promise<Count> {
  await db.query("begin isolation level repeatable read read only");
  try {
    return await scan(db, difference, now, report);
  } finally {
    // A lost connection has already failed the query that counts.
    await db.query("rollback").catch(() => undefined);
  }
}
