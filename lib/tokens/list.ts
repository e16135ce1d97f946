import { and, asc, desc, eq, gt, gte, isNotNull, isNull, lt, lte, not, type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { toId } from "@/lib/db/columns";
import { type Database, onlyRow } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { pageOfMany } from "@/lib/db/page-of-many";
import { tokens } from "@/lib/db/schema/tokens";
import { containing } from "@/lib/db/search";
import { blankAsAbsent, boolean, day, instant, wholeNumber } from "@/lib/errors/fields";
import { addDays, DAY_MS, dayOf } from "./days";
import { EXPIRING_SOON_DAYS, UNUSED_DAYS } from "./limits";
import { TOKEN_SORTS, type TokenSort, type TokenStatus } from "./list-options";
import { type Token, tokenColumns } from "./token";

/** GitLab's filters. */
export const tokenFilter = z.object({
  user_id: blankAsAbsent(wholeNumber),
  revoked: blankAsAbsent(boolean),
  state: blankAsAbsent(z.enum(["active", "inactive"])),
  search: blankAsAbsent(z.string().trim()),
  created_before: blankAsAbsent(instant),
  created_after: blankAsAbsent(instant),
  last_used_before: blankAsAbsent(instant),
  last_used_after: blankAsAbsent(instant),
  expires_before: blankAsAbsent(day),
  expires_after: blankAsAbsent(day),
  sort: blankAsAbsent(z.enum(TOKEN_SORTS)),
});

type TokenFilter = z.output<typeof tokenFilter> & {
  readonly status?: TokenStatus;
  /** A further condition on `tokens`. */
  readonly among?: SQL;
};

/** Leaves out what rotation has replaced, so that a token is one row however often it is rotated. */
export const newestOnly = (among: SQL): SQL => sql`(${among} and ${isNull(tokens.successorId)})`;

export const ownedBy = (userId: number): SQL => eq(tokens.userId, userId);

/** The tokens of the groups and projects that meet a condition on `places`. */
export const ofPlaces = (condition: SQL): SQL =>
  sql`tokens.user_id in (select users.id from users join places on places.id = users.bot_place_id where ${condition})`;

function statusConditions(now: Date): Record<TokenStatus, SQL> {
  const today = dayOf(now);
  const revoked = sql`(${isNotNull(tokens.revokedAt)} and not coalesce(${gt(tokens.overlapEndsAt, now)}, false))`;
  const active = sql`(not ${revoked} and ${gt(tokens.expiresOn, today)})`;
  const idleSince = new Date(now.getTime() - UNUSED_DAYS * DAY_MS);
  return {
    active,
    expiring: sql`(${active} and ${lte(tokens.expiresOn, addDays(today, EXPIRING_SOON_DAYS))})`,
    unused: sql`(${active} and (${isNull(tokens.lastUsedAt)} or ${lt(tokens.lastUsedAt, idleSince)}))`,
    revoked,
    expired: sql`(${isNull(tokens.revokedAt)} and ${lte(tokens.expiresOn, today)})`,
  };
}

const ORDER: Record<TokenSort, SQL> = {
  created_asc: asc(tokens.createdAt),
  created_desc: desc(tokens.createdAt),
  expires_asc: asc(tokens.expiresOn),
  expires_desc: desc(tokens.expiresOn),
  last_used_asc: sql`${tokens.lastUsedAt} asc nulls first`,
  last_used_desc: sql`${tokens.lastUsedAt} desc nulls last`,
  name_asc: asc(sql`lower(${tokens.name})`),
  name_desc: desc(sql`lower(${tokens.name})`),
};

/** `tallied` is the same condition, unless it asks more than the tally of tokens knows. */
function conditionsOf(filter: TokenFilter, now: Date): { where: SQL | undefined; tallied: SQL | undefined } {
  const is = statusConditions(now);
  const when = <T>(value: T | undefined, condition: (value: T) => SQL): SQL | undefined =>
    value === undefined ? undefined : condition(value);
  const byState = and(
    when(filter.revoked, (revoked) => (revoked ? is.revoked : not(is.revoked))),
    when(filter.state, (state) => (state === "active" ? is.active : not(is.active))),
    when(filter.expires_before, (date) => lt(tokens.expiresOn, date)),
    when(filter.expires_after, (date) => gte(tokens.expiresOn, date)),
  );
  const others = and(
    filter.among,
    when(filter.user_id, (id) => eq(tokens.userId, toId(id) ?? 0)),
    when(filter.status, (status) => is[status]),
    containing(filter.search, tokens.name),
    when(filter.created_before, (time) => lte(tokens.createdAt, time)),
    when(filter.created_after, (time) => gte(tokens.createdAt, time)),
    when(filter.last_used_before, (time) => lte(tokens.lastUsedAt, time)),
    when(filter.last_used_after, (time) => gte(tokens.lastUsedAt, time)),
  );
  return { where: and(byState, others), tallied: others ? undefined : (byState ?? sql`true`) };
}

function ordered(db: Database, where: SQL | undefined, sort: TokenSort = "created_desc") {
  const tieBreak = sort.endsWith("_asc") ? asc(tokens.id) : desc(tokens.id);
  return db.select(tokenColumns).from(tokens).where(where).orderBy(ORDER[sort], tieBreak);
}

/** With an exact total, so for the tokens of one user or of some places. */
export function listTokens(db: Database, filter: TokenFilter, page: PageRequest, now: Date): Promise<Page<Token>> {
  const { where } = conditionsOf(filter, now);
  return paginate(page, ordered(db, where, filter.sort), db.$count(tokens, where));
}

/** Every user's tokens unless `user_id` is set. */
export async function listAllTokens(
  db: Database,
  filter: TokenFilter,
  page: PageRequest,
  now: Date,
): Promise<Page<Token>> {
  const { where, tallied } = conditionsOf(filter, now);
  const items = await ordered(db, where, filter.sort)
    .limit(page.per_page)
    .offset((page.page - 1) * page.per_page);
  return pageOfMany(db, items, db.select({ id: tokens.id }).from(tokens).where(where), page, tallied);
}

export async function countTokens(db: Database, among: SQL, now: Date): Promise<Record<TokenStatus, number>> {
  const is = statusConditions(now);
  const count = (status: TokenStatus): SQL<number> => sql`count(*) filter (where ${is[status]})`.mapWith(Number);
  const counts = {
    active: count("active"),
    expiring: count("expiring"),
    unused: count("unused"),
    revoked: count("revoked"),
    expired: count("expired"),
  };
  return onlyRow(await db.select(counts).from(tokens).where(among));
}
