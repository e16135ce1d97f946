import { keepsName, renameOf } from "@/lib/catalog/renames";
import type { Difference } from "./compare";
import type { Count } from "./count-tokens";
import type { Held } from "./holdings";
import { type ChangeClass, CLASSES, type Verdict, verdictsOf } from "./verdicts";

/** A deprecated bundle, or one that is being split, and whether its last step can be taken. */
export interface Retirement {
  readonly name: string;
  readonly last_step: "delete_file" | "end_split";
  readonly replaced_by: readonly string[];
  /** These two are null without a database. */
  readonly ready: boolean | null;
  readonly held_by: Held | null;
}

/** The document of `catalog plan --json`, less its list of tokens. */
export interface Plan {
  readonly result: "safe" | "acknowledged" | "unacknowledged";
  readonly from: string;
  readonly to: string;
  readonly counts: Record<ChangeClass | "unacknowledged", number>;
  readonly changes: readonly (Verdict & { readonly acknowledged: boolean })[];
  readonly retiring: readonly Retirement[];
  /** Null when no tokens were counted. */
  readonly live_tokens: { checked: number; gaining: number; losing: number; used_what_is_lost: number | null } | null;
  readonly notes: readonly string[];
}

function retirementsOf({ after }: Difference, count: Count | undefined): Retirement[] {
  return [...after.assignable.values()].flatMap(({ name, deprecated }): Retirement | [] => {
    const rename = renameOf(after, name);
    const isSplit = rename !== undefined && keepsName(rename);
    if (!deprecated && !isSplit) return [];
    const held = count?.impact.holdings.of(isSplit ? `unsplit ${name}` : `bundle ${name}`) ?? null;
    // Until the old side retires it too, a running server can still give it to a new token.
    const { before } = count?.impact.difference ?? {};
    const isClosed =
      before && (isSplit ? renameOf(before, name) !== undefined : before.assignable.get(name)?.offered !== true);
    return {
      name,
      last_step: isSplit ? "end_split" : "delete_file",
      replaced_by: rename?.to ?? [],
      ready: held && held.tokens + held.rules === 0 && isClosed === true,
      held_by: held,
    };
  });
}

export function makePlan(
  difference: Difference,
  count: Count | undefined,
  { acknowledged, ...about }: Pick<Plan, "from" | "to" | "notes"> & { readonly acknowledged: ReadonlySet<string> },
): Plan {
  const changes = verdictsOf(difference, count?.impact).map((each) => ({
    ...each,
    acknowledged: acknowledged.has(each.id),
  }));
  const unsafe = changes.filter((each) => each.class !== "safe");
  const unacknowledged = unsafe.filter((each) => !each.acknowledged).length;
  const [breaking = 0, widening = 0, safe = 0] = CLASSES.map(
    (worst) => changes.filter((each) => each.class === worst).length,
  );
  const unmatched = [...acknowledged].filter((id) => !changes.some((each) => each.id === id));
  const totals = count?.impact.totals;
  return {
    result: (unacknowledged > 0 && "unacknowledged") || (unsafe.length > 0 && "acknowledged") || "safe",
    from: about.from,
    to: about.to,
    counts: { breaking, widening, safe, unacknowledged },
    changes,
    retiring: retirementsOf(difference, count),
    live_tokens: totals
      ? {
          checked: totals.checked,
          gaining: totals.gains,
          losing: totals.loses,
          used_what_is_lost: count.usedWhatIsLost,
        }
      : null,
    notes: [
      ...about.notes,
      ...unmatched.map((id) => `The acknowledgement ${id} matches no change, and covers nothing.`),
    ],
  };
}
