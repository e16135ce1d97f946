import { groupBy } from "@/lib/catalog/group-by";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { Grant, Scope } from "@/lib/policy/types";
import { fit, type Holder, hasEvidence, mergeScopes, unusedNames } from "./fit";
import { proposedAt } from "./past";
import { firstDayOf, type LogFacts, loadPeriods } from "./period";
import { placed, placesSeenBy, readUses } from "./uses";

export interface Examined {
  readonly id: number;
  readonly lineageId: number;
  readonly ownerId: number;
  readonly isBot: boolean;
  readonly grant: Grant;
}

/** What a token holds beyond what it has used. */
export interface Surplus {
  readonly since: Date;
  readonly unused: readonly string[];
  /** Whether there is a narrower grant to propose, in permissions or in places. */
  readonly shrinkable: boolean;
  readonly proposedAt: Date | null;
}

const textOf = (scopes: readonly Scope[]): string =>
  mergeScopes(scopes)
    .map(({ access, placeId, permissions }) => `${access} ${placeId} ${permissions}`)
    .sort()
    .join("\n");

export const sameScopes = (a: readonly Scope[], b: readonly Scope[]): boolean => textOf(a) === textOf(b);

export const differs = (grant: Grant, scopes: readonly Scope[]): boolean =>
  grant.kind === "legacy" || !sameScopes(grant.scopes, scopes);

/** By token id, for many tokens in a few queries. One without enough data is left out. */
export async function loadSurplus(
  db: Database,
  catalog: Catalog,
  log: LogFacts,
  tokens: readonly Examined[],
  now: Date,
): Promise<Map<number, Surplus>> {
  const surplus = new Map<number, Surplus>();
  const lineages = (some: readonly Examined[]): number[] => some.map(({ lineageId }) => lineageId);
  const stored = tokens.length > 0 ? await readUses(db, lineages(tokens), firstDayOf(log, now)) : [];
  if (stored.length === 0) return surplus;
  const byLineage = groupBy(stored, ({ lineageId }) => String(lineageId));
  const used = tokens.filter(({ lineageId }) => byLineage.has(String(lineageId)));
  const scopes = used.flatMap(({ grant }) => (grant.kind === "granular" ? grant.scopes : []));
  const places = await placesSeenBy(db, null, [...stored, ...scopes]);
  const periodOf = await loadPeriods(db, log, lineages(used), now);
  const proposals = await proposedAt(
    db,
    used.map(({ id }) => id),
  );
  for (const token of used) {
    const holder: Holder = { ...token, catalog, places };
    const uses = placed(places, byLineage.get(String(token.lineageId)) ?? []);
    const { since } = periodOf(token.lineageId);
    const fitted = hasEvidence(holder, uses, since) ? fit(holder, uses) : [];
    if (fitted.length === 0) continue;
    surplus.set(token.id, {
      since,
      unused: unusedNames(holder, uses, fitted),
      shrinkable: differs(token.grant, fitted),
      proposedAt: proposals.get(token.id) ?? null,
    });
  }
  return surplus;
}
