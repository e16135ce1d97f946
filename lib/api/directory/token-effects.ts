import { setImmediate as nextTurn } from "node:timers/promises";
import { and, eq, type SQL } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { memberships, type PlaceRow, places } from "@/lib/db/schema/directory";
import { atOrBelow, findPlaces, type Place } from "@/lib/directory/places";
import { decide } from "@/lib/policy/decide";
import { grantsOf } from "@/lib/policy/scopes";
import type { PlaceType } from "@/lib/policy/types";
import { holdsAnywhere } from "@/lib/policy/within";
import { type LiveToken, liveTokens } from "./live-tokens";

/** The raw permissions that a token gains and loses, somewhere in the place that changed. */
export interface TokenEffect extends LiveToken {
  readonly gains: readonly string[];
  readonly loses: readonly string[];
}

interface Setting {
  readonly catalog: Catalog;
  readonly now: Date;
}

/** What one person's tokens are asked about. */
interface Probe {
  readonly ownerId: number;
  readonly tokens: readonly LiveToken[];
  readonly placeIds: readonly number[];
}

/** Every place that `decide` can tell from its neighbours for this token, memberships aside. */
function placesNamedBy({ caller: { token, user } }: LiveToken): (number | null)[] {
  const { rules, approvals, excludedFrom } = token.ruleFacts;
  const reviewed = approvals.flatMap(({ answered, approved }) => [
    answered.grant,
    ...(approved ? [approved.grant] : []),
  ]);
  const scopes = [...grantsOf(token), ...reviewed].flatMap((grant) => (grant.kind === "granular" ? grant.scopes : []));
  return [
    ...scopes.map(({ placeId }) => placeId),
    ...[...rules, ...approvals].map(({ groupId }) => groupId),
    ...excludedFrom,
    user.botPlaceId,
  ];
}

/** Places of one type and visibility, below the same named place, get the same answers. So one stands for all. */
function tellingPlaces(tree: readonly PlaceRow[], named: ReadonlySet<number | null>): number[] {
  const kindOf = ({ id, type, ancestorIds, visibility }: PlaceRow): number | string =>
    named.has(id) ? id : `${type} ${visibility} ${ancestorIds.findLast((above) => named.has(above))}`;
  return [...new Map(tree.map((place) => [kindOf(place), place.id])).values()];
}

async function probesFor(tx: Database, placeId: number, candidates: readonly LiveToken[]): Promise<Probe[]> {
  const tree = await tx
    .select()
    .from(places)
    .where(atOrBelow([placeId]));
  const byOwner = new Map<number, LiveToken[]>();
  for (const each of candidates) byOwner.set(each.owner.id, [...(byOwner.get(each.owner.id) ?? []), each]);

  const probes: Probe[] = [];
  for (const [ownerId, tokens] of byOwner) {
    const direct = await tx
      .select({ placeId: memberships.placeId })
      .from(memberships)
      .innerJoin(places, eq(places.id, memberships.placeId))
      .where(and(eq(memberships.userId, ownerId), atOrBelow([placeId])));
    const named = new Set([...direct.map((row) => row.placeId), ...tokens.flatMap(placesNamedBy)]);
    probes.push({ ownerId, tokens, placeIds: tellingPlaces(tree, named) });
  }
  return probes;
}

const PLACE_TYPES = ["project", "group"] as const;

const appliesAt = (catalog: Catalog, permission: string, type: PlaceType): boolean =>
  (catalog.bundlesByRaw.get(permission) ?? []).some(({ boundaries }) => boundaries.includes(type)) ||
  [...catalog.roles.values()].some((role) => role.permissions[type].has(permission));

function effectOn({ catalog, now }: Setting, live: LiveToken, before: Place[], after: Map<number, Place>): TokenEffect {
  const { caller } = live;
  const [gains, loses] = [new Set<string>(), new Set<string>()];
  for (const name of catalog.raw.keys()) {
    if (!holdsAnywhere(catalog, caller.token.grant, name)) continue;
    const types = PLACE_TYPES.filter((type) => appliesAt(catalog, name, type));
    const requirement = { permissions: [name] };
    const allowedOn = (boundary: Place | null): boolean =>
      decide({ catalog, caller, requirement, boundary, now }).allowed;
    for (const place of before.filter(({ type }) => types.includes(type))) {
      const was = allowedOn(place);
      if (was !== allowedOn(after.get(place.id) ?? null)) (was ? loses : gains).add(name);
    }
  }
  return { ...live, gains: [...gains].sort(), loses: [...loses].sort() };
}

/**
 * Makes a change, and asks `decide` before and after it what the tokens of `owners` may do in a place and all below it.
 * Returns the tokens whose answers differ.
 */
export async function effectsOf(
  tx: Database,
  setting: Setting,
  { placeId, owners }: { readonly placeId: number; readonly owners: SQL },
  change: () => Promise<unknown>,
): Promise<TokenEffect[]> {
  const probes = await probesFor(tx, placeId, await liveTokens(tx, setting.catalog, owners, setting.now));
  const observed: (Probe & { before: Place[] })[] = [];
  for (const probe of probes) observed.push({ ...probe, before: await findPlaces(tx, probe.ownerId, probe.placeIds) });
  await change();

  const effects: TokenEffect[] = [];
  for (const { ownerId, tokens, placeIds, before } of observed) {
    const after = new Map((await findPlaces(tx, ownerId, placeIds)).map((place) => [place.id, place]));
    for (const live of tokens) {
      effects.push(effectOn(setting, live, before, after));
      // A large tree takes a while, and other requests must not wait for it.
      await nextTurn();
    }
  }
  return effects.filter(({ gains, loses }) => gains.length + loses.length > 0);
}
