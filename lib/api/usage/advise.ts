import { type Subject, subjectOf } from "@/lib/api/pages/token-calls";
import type { RequestContext } from "@/lib/api/route";
import type { Place } from "@/lib/directory/places";
import { addressAllowed } from "@/lib/policy/addresses";
import { isAwayFromHome } from "@/lib/policy/roles";
import type { Scope } from "@/lib/policy/types";
import { type Token, termsOfToken } from "@/lib/tokens/token";
import { fit, type Holder, hasEvidence, type ScopeAt, unusedNames } from "@/lib/usage/fit";
import { FIX_DAYS } from "@/lib/usage/limits";
import { type Mending, mend } from "@/lib/usage/mend";
import { firstDayOf, loadPeriods, type Period } from "@/lib/usage/period";
import { type Replay, replay } from "@/lib/usage/replay";
import { placed, placesSeenBy, readDenials, readUses, type Use } from "@/lib/usage/uses";

export interface Proposal {
  readonly scopes: readonly ScopeAt[];
  readonly unused: readonly string[];
  /** The token as it would be. */
  readonly token: Token;
  readonly subject: Subject;
  readonly replay: Replay;
}

export interface Advice {
  readonly period: Period;
  readonly subject: Subject;
  readonly holder: Holder;
  readonly uses: readonly Use[];
  /** Null without enough data. */
  readonly proposal: Proposal | null;
}

export interface Choices {
  readonly days?: number;
  readonly keep?: readonly string[];
}

export const withScopes = (token: Token, scopes: readonly ScopeAt[]): Token => ({
  ...token,
  legacyScopes: null,
  scopes: scopes.map(({ place, ...scope }) => ({ ...scope, placeType: place?.type ?? null })),
});

/** Of the places that the owner sees, those that a scope of theirs may name. */
const nameable = ({ user }: Subject, places: ReadonlyMap<number, Place>): Map<number, Place> =>
  new Map([...places].filter(([, place]) => !isAwayFromHome(user, place)));

/** The scopes that an edit would accept again, each with its place. */
export async function stillNameable(
  { db }: RequestContext,
  subject: Subject,
  scopes: readonly Scope[],
): Promise<ScopeAt[]> {
  const places = nameable(subject, await placesSeenBy(db, subject.user, scopes));
  return scopes.flatMap(({ access, placeId, permissions }) => {
    const place = placeId === null ? null : places.get(placeId);
    return place === undefined ? [] : { access, placeId, permissions, place };
  });
}

/** Flush the log first. */
export async function advise(context: RequestContext, token: Token, { days, keep }: Choices = {}): Promise<Advice> {
  const { db, catalog, services, now } = context;
  const { lineageId } = token;
  const subject = await subjectOf(context, token);
  const period = (await loadPeriods(db, services.decisions, [lineageId], now, days))(lineageId);
  const stored = await readUses(db, [lineageId], period.firstDay);
  const places = await placesSeenBy(db, subject.user, [...stored, ...token.scopes]);
  const uses = placed(places, stored);
  const { grant } = termsOfToken(token);
  const holder = {
    catalog,
    grant,
    ownerId: token.userId,
    isBot: token.bot !== null,
    places: nameable(subject, places),
  };

  const scopes = hasEvidence(holder, uses, period.since) ? fit(holder, uses, keep) : [];
  if (scopes.length === 0) return { period, subject, holder, uses, proposal: null };
  const shrunk = withScopes(token, scopes);
  const after = await subjectOf(context, shrunk);
  const proposal = {
    scopes,
    unused: unusedNames(holder, uses, scopes),
    token: shrunk,
    subject: after,
    replay: await replay(db, catalog, subject, after, uses),
  };
  return { period, subject, holder, uses, proposal };
}

/** Flush the log first. */
export async function recentDenials(context: RequestContext, token: Token, subject: Subject): Promise<Mending> {
  const { db, catalog, services, now } = context;
  const stored = await readDenials(db, token.lineageId, firstDayOf(services.decisions, now, FIX_DAYS));
  const found = mend(catalog, subject, placed(await placesSeenBy(db, subject.user, stored), stored));
  // The subject is judged as if its secret and its conditions had passed, so what has lapsed of those is dropped here.
  const obstacles = found.obstacles.filter(({ reason, use: { addresses } }) => {
    if (reason === "paused") return token.paused;
    if (reason === "owner_blocked") return subject.user.blocked;
    if (reason !== "ip_not_allowed" || token.allowedIps.length === 0) return reason !== "ip_not_allowed";
    return addresses.length === 0 || addresses.some((address) => !addressAllowed(address, token.allowedIps));
  });
  return { ...found, obstacles };
}
