import { createHash } from "node:crypto";
import type { Difference } from "./compare";
import type { Held } from "./holdings";
import type { Impact } from "./impact";
import type { Change, ChangeKind } from "./types";

export const CLASSES = ["breaking", "widening", "safe"] as const;
export type ChangeClass = (typeof CLASSES)[number];

/** A change as the plan reports it. */
export interface Verdict {
  readonly id: string;
  readonly kind: ChangeKind;
  readonly subject: string;
  /** `breaking` where it both breaks and widens. */
  readonly class: ChangeClass;
  readonly widens: boolean;
  readonly breaks: boolean;
  readonly summary: string;
  readonly details: readonly string[];
  readonly note: string | null;
  /** These two are null without a database. */
  readonly tokens: { readonly gaining: number; readonly losing: number } | null;
  readonly held_by: Held | null;
}

/** From the two catalogs alone, so that it is the same in a pull request and beside the database. */
export function idOf({ kind, summary, details = [], widens = false, breaks = false }: Change): string {
  return `c-${createHash("sha256")
    .update(JSON.stringify([kind, summary, details, widens, breaks]))
    .digest("hex")
    .slice(0, 12)}`;
}

function effectOf(change: Change, impact: Impact | undefined): Pick<Verdict, "widens" | "breaks" | "note" | "held_by"> {
  const { kind, safeIf, widens = false, breaks = false, note = null, through: [name] = [] } = change;
  if (!impact) return { widens, breaks, note, held_by: null };
  const { gains, loses } = impact.of(change);
  const watched = typeof safeIf === "object" ? safeIf.unheld : name;
  const held = watched ? impact.holdings.of(watched) : null;
  const isHeld = held !== null && held.tokens + held.rules > 0;
  const felt = { widens: widens || gains > 0, breaks: breaks || loses > 0, note, held_by: held };

  if (gains + loses === 0 && (safeIf === "unfelt" || (safeIf && !isHeld))) {
    const why =
      safeIf === "unfelt" ? "No live token's access changes." : "No live token, approval or rule depends on it.";
    return { widens: false, breaks: false, note: why, held_by: held };
  }
  if (held && isHeld && (kind === "bundle_added" || kind === "legacy_scope_added")) {
    const isRenamedTo =
      kind === "bundle_added" && impact.difference.after.renames.some(({ to }) => to.includes(change.subject));
    const advice = " If a server has already run the rename to it, give --from the catalog that the server has loaded.";
    const note = `The name is still stored from an earlier catalog, and would count again.${isRenamedTo ? advice : ""}`;
    return { widens: felt.widens || held.tokens > 0, breaks: felt.breaks || held.rules > 0, note, held_by: held };
  }
  // A rule forbids through the bundle, so what leaves the bundle escapes the rule, and what enters is caught by it.
  if (held?.rules && /^(bundle_(removed|renamed)|raw_permission_)/.test(kind))
    return { ...felt, widens: true, breaks: true };
  if (typeof safeIf === "object") return { ...felt, note: "It is too early: see what still holds the old name." };
  return felt;
}

/** The worst first. */
export function verdictsOf({ changes }: Difference, impact?: Impact): Verdict[] {
  const verdicts = changes.map((change): Verdict => {
    const { kind, subject, summary, details = [] } = change;
    const { widens, breaks, note, held_by } = effectOf(change, impact);
    const count = impact?.of(change);
    const tokens = count ? { gaining: count.gains, losing: count.loses } : null;
    const worst = (breaks && "breaking") || (widens && "widening") || "safe";
    return { id: idOf(change), kind, subject, class: worst, widens, breaks, summary, details, note, tokens, held_by };
  });
  return verdicts.sort((a, b) => CLASSES.indexOf(a.class) - CLASSES.indexOf(b.class));
}
