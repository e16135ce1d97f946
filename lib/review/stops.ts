import { inArray } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { tokens } from "@/lib/db/schema/tokens";
import { hasEnded } from "@/lib/policy/approvals";
import { liesUnder } from "@/lib/policy/rules";
import { mayUseFineGrained } from "@/lib/policy/switches";
import { loadStandings, type PlacedStanding, standingWith, wideningOver } from "@/lib/tokens/standing";
import { type Token, tokenColumns } from "@/lib/tokens/token";
import { overlaps, partIn } from "@/lib/tokens/tree";
import type { SeenToken } from "./inventory";
import type { Lens } from "./lens";

export const STOP_KINDS = [
  "shut_out",
  "pending_approval",
  "approval_denied",
  "rule",
  "owner_blocked",
  "switched_off",
] as const;

/** What keeps a token, or some of it, from working, other than its own state. */
export interface Stop {
  readonly kind: (typeof STOP_KINDS)[number];
  /** The group in whose tree it is stopped; null for everywhere. */
  readonly group: { readonly id: number; readonly path: string } | null;
  readonly why: string | null;
}

/** Judged again on the part that the lens shows, so that a widening elsewhere does not show as waiting here. */
function ruleStops(
  { catalog, now, group }: Lens,
  token: Token,
  seen: SeenToken,
  { rule, tree, part }: PlacedStanding,
): Stop[] {
  const within = group && { ...group, accessLevel: null };
  if (tree && !overlaps(tree, within)) return [];
  const shown =
    part.kind === "legacy" ? { ...part, scopes: seen.legacyScopes ?? [] } : partIn(part, seen.whole ? null : within);
  if (shown.scopes.length === 0) return [];
  const clipped =
    shown.kind === "granular" && within
      ? {
          ...shown,
          scopes: shown.scopes.map((scope) =>
            scope.place && liesUnder(within, scope.place.id) ? { ...scope, placeId: within.id, place: within } : scope,
          ),
        }
      : shown;
  const asked = { token, part: clipped };
  const { broken, forbidden, state, approval } = standingWith(catalog, rule, asked, now);
  const stop = (kind: Stop["kind"], why: string | null): Stop => ({
    kind,
    group: tree && { id: tree.id, path: tree.fullPath },
    why,
  });
  const titles = (names: readonly string[]): string =>
    names.map((name) => catalog.assignable.get(name)?.title ?? name).join(", ");

  const stops: Stop[] = [];
  if (broken === "forbid_legacy") stops.push(stop("rule", "Legacy tokens are forbidden."));
  if (broken === "max_lifetime_days") stops.push(stop("rule", `It lives longer than ${rule.maxLifetimeDays} days.`));
  if (forbidden.length > 0) stops.push(stop("rule", `It may not use ${titles(forbidden)}.`));
  if (!state) return stops;

  const inForce = approval?.approved && !hasEnded(approval, now) ? approval.approved : null;
  const beyond = inForce && wideningOver(catalog, asked, inForce);
  if (beyond && beyond.names.length === 0 && !beyond.addresses && !beyond.lifetime) return stops;
  const earlier = inForce && "What was approved before still works.";
  if (state === "pending") stops.push(stop("pending_approval", earlier));
  if (state === "denied") stops.push(stop("approval_denied", earlier));
  if (state === "ended") stops.push(stop("rule", "Its approval has ended."));
  if (state === "approved" && beyond?.names.length)
    stops.push(stop("rule", `A reviewer withheld ${titles(beyond.names)}.`));
  return stops;
}

/** Reads what is needed for all these tokens at once, and returns the lookup. */
export async function loadStops(
  db: Database,
  lens: Lens,
  seen: readonly SeenToken[],
): Promise<(token: SeenToken) => Stop[]> {
  const stored = await db
    .select(tokenColumns)
    .from(tokens)
    .where(
      inArray(
        tokens.id,
        seen.map(({ id }) => id),
      ),
    );
  const standingsOf = await loadStandings(db, lens.catalog, stored, lens.now);
  const everywhere = (kind: Stop["kind"], holds: boolean): Stop[] => (holds ? [{ kind, group: null, why: null }] : []);
  return (token) => [
    ...token.exclusions.map(
      ({ groupId, path, reason }): Stop => ({ kind: "shut_out", group: { id: groupId, path }, why: reason }),
    ),
    ...stored
      .filter(({ id }) => id === token.id)
      .flatMap((each) => standingsOf(each).flatMap((standing) => ruleStops(lens, each, token, standing))),
    ...everywhere("owner_blocked", token.owner.blocked),
    ...everywhere("switched_off", !token.legacyScopes && !mayUseFineGrained(lens.switches, token.owner.id)),
  ];
}
