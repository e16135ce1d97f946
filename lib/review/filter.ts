import { type SQL, sql } from "drizzle-orm";
import { z } from "zod";
import { TOKEN_TYPES } from "@/lib/catalog/types";
import { toId } from "@/lib/db/columns";
import type { Database } from "@/lib/db/database";
import { type PlaceRow, users } from "@/lib/db/schema/directory";
import { tokens } from "@/lib/db/schema/tokens";
import { containing } from "@/lib/db/search";
import { findPlaces } from "@/lib/directory/places";
import { AppError } from "@/lib/errors/app-error";
import { blankAsAbsent, boolean, day, instant, wholeNumber } from "@/lib/errors/fields";
import { addDays, dayOf } from "@/lib/tokens/days";
import { TOKEN_SORTS } from "@/lib/tokens/list-options";
import { needsAttention } from "./attention";
import { allOf, anyOf, texts, when } from "./conditions";
import { breadthOf, findingConditions } from "./findings";
import { bundlesHolding, hasLegacyScope, legacyHoldsAny, placePermissions, tokenKind } from "./holders";
import { hasScope, isLive, type Lens } from "./lens";
import { DENIAL_DAYS, FINDINGS, INVENTORY_STATES, TOKEN_BREADTHS } from "./options";
import { tokensReaching } from "./reach";

const text = blankAsAbsent(z.string().trim().max(255));

export const inventoryFilter = z.object({
  reaches: blankAsAbsent(z.string().trim()).describe(
    "The path or id of a project or group that the token can act on now.",
  ),
  below: blankAsAbsent(boolean).describe("With `reaches`: any place inside that group will do."),
  include_stopped: blankAsAbsent(boolean).describe("With `reaches`: also tokens that would, were they not stopped."),
  permission: text.describe("A raw or assignable name: usable where `reaches` says, or else held anywhere."),
  search: text.describe("Part of the token's name, or of its owner's name or username."),
  owner: text.describe("A username."),
  user_id: blankAsAbsent(wholeNumber),
  kind: blankAsAbsent(z.enum(TOKEN_TYPES)),
  granular: blankAsAbsent(boolean),
  state: blankAsAbsent(z.enum(INVENTORY_STATES)).describe("`live` is active or paused."),
  expires_before: blankAsAbsent(day),
  expires_after: blankAsAbsent(day),
  last_used_before: blankAsAbsent(instant).describe("Tokens that were never used count too."),
  last_used_after: blankAsAbsent(instant),
  breadth: blankAsAbsent(z.enum(TOKEN_BREADTHS)),
  finding: blankAsAbsent(z.enum(FINDINGS)),
  attention: blankAsAbsent(boolean),
  denied_on: blankAsAbsent(day),
  denial_reason: text,
  sort: blankAsAbsent(z.enum(TOKEN_SORTS)),
});
export type InventoryFilter = z.output<typeof inventoryFilter>;

/** A filter with its names looked up. */
export interface Selection {
  readonly where: SQL;
  /** The same condition, unless it asks more than the tally of tokens knows. */
  readonly tallied?: SQL;
  readonly sort?: InventoryFilter["sort"];
  readonly place?: PlaceRow;
  readonly below?: boolean;
  /** Raw. */
  readonly permissions?: readonly string[];
}

/** A place outside the group gets the same refusal as one that does not exist. */
async function placeNamed(db: Database, { group }: Lens, reference: string): Promise<PlaceRow> {
  const [place] = await findPlaces(db, null, [reference]);
  if (place && (!group || [place.id, ...place.ancestorIds].includes(group.id))) return place;
  throw new AppError("not_found", `reaches names no group or project${group ? ` in ${group.fullPath}` : ""}`, {
    field: "reaches",
  });
}

function rawNamed({ catalog }: Lens, name: string): readonly string[] {
  const raw = catalog.raw.has(name) ? [name] : catalog.assignable.get(name)?.permissions;
  if (!raw)
    throw new AppError("bad_parameter", `permission is ${name}, which the catalog does not have`, {
      field: "permission",
    });
  return raw;
}

function holds(lens: Lens, permissions: readonly string[]): SQL {
  const { catalog } = lens;
  const byLegacy = (names: readonly string[]): SQL =>
    hasLegacyScope(catalog, (scope, kind) => legacyHoldsAny(scope, kind, names));
  return anyOf(
    hasScope(lens, sql`seen.permissions && ${texts(bundlesHolding(catalog, permissions))}`),
    allOf(lens.whole, byLegacy(permissions)),
    byLegacy(placePermissions(catalog).filter((name) => permissions.includes(name))),
  );
}

export const firstDenialDay = (now: Date): string => addDays(dayOf(now), 1 - DENIAL_DAYS);

function wasDenied(lens: Lens, { denied_on, denial_reason }: InventoryFilter): SQL {
  return sql`exists (select from decision_counts d where ${allOf(
    lens.decisions,
    sql`d.outcome <> 'allowed'`,
    denied_on ? sql`d.day = ${denied_on}` : sql`d.day >= ${firstDenialDay(lens.now)}`,
    when(denial_reason, (reason) => sql`d.outcome = ${reason}`),
  )})`;
}

export async function select(db: Database, lens: Lens, filter: InventoryFilter): Promise<Selection> {
  const { below, include_stopped: evenIfStopped, sort } = filter;
  const permissions = filter.permission === undefined ? undefined : rawNamed(lens, filter.permission);
  const place = filter.reaches === undefined ? undefined : await placeNamed(db, lens, filter.reaches);
  const live = isLive(lens);
  const states = {
    live,
    active: sql`${live} and not tokens.paused`,
    paused: sql`${live} and tokens.paused`,
    revoked: sql`tokens.revoked_at is not null`,
    expired: sql`tokens.revoked_at is null and not ${live}`,
  };
  const byState = allOf(
    lens.listed,
    when(filter.state, (state) => states[state]),
    when(filter.expires_before, (date) => sql`tokens.expires_on < ${date}`),
    when(filter.expires_after, (date) => sql`tokens.expires_on >= ${date}`),
  );
  const others = [
    place
      ? tokensReaching({ ...lens, place, permissions, below, evenIfStopped })
      : when(permissions, (names) => holds(lens, names)),
    containing(filter.search, tokens.name, users.username, users.name),
    when(filter.owner, (name) => sql`lower(users.username) = ${name.replace(/^@/, "").toLowerCase()}`),
    when(filter.user_id, (id) => sql`users.id = ${toId(id) ?? 0}`),
    when(filter.kind, (kind) => sql`${tokenKind} = ${kind}`),
    when(filter.granular, (granular) => sql`(tokens.legacy_scopes is null) = ${granular}`),
    when(filter.last_used_before, (time) => sql`coalesce(${lens.lastUsedAt} <= ${time.toISOString()}, true)`),
    when(filter.last_used_after, (time) => sql`${lens.lastUsedAt} >= ${time.toISOString()}`),
    when(filter.breadth, (breadth) => sql`${breadthOf(lens)} = ${breadth}`),
    when(filter.finding, (kind) => allOf(live, findingConditions(lens)[kind])),
    when(filter.attention, (wanted) => sql`${needsAttention(lens)} = ${wanted}`),
    when(filter.denied_on ?? filter.denial_reason, () => wasDenied(lens, filter)),
  ];
  const tallied = lens.group === null && !others.some(Boolean) ? byState : undefined;
  return { where: allOf(byState, ...others), tallied, sort, place, below, permissions };
}
