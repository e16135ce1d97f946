import type { RequestContext } from "@/lib/api/route";
import { findPlace, findPlaces, type Place } from "@/lib/directory/places";
import { findUserById } from "@/lib/directory/users";
import { found } from "@/lib/errors/app-error";
import { readRules } from "@/lib/governance/rules";
import { readSwitches } from "@/lib/governance/switches";
import { isAwayFromHome } from "@/lib/policy/roles";
import { throughToken } from "@/lib/policy/switches";
import type { Grant, Person, PlaceType, TokenCaller, TokenFacts } from "@/lib/policy/types";
import { addDays, dayOf, daysBetween, startOf } from "@/lib/tokens/days";
import { factsOf, type Token } from "@/lib/tokens/token";
import { isUnpicked } from "./place-finder";

export type Owner = Person & { readonly username: string };

/** A token, made or only planned, about which questions are asked. */
export interface Subject {
  readonly caller: TokenCaller<Owner>;
  /** Of a group or project token. */
  readonly home: Place | null;
  /** These places with the role of the token's owner, where the asker's was found. By id. */
  rolesOn(places: readonly Place[]): Promise<ReadonlyMap<number, number | null>>;
}

export interface PlannedBot {
  readonly type: PlaceType;
  readonly id: number;
  readonly access_level: number;
}

const rolesOf =
  ({ db, user }: RequestContext, ownerId: number): Subject["rolesOn"] =>
  async (places) => {
    const ids = places.filter((place) => !isUnpicked(place)).map(({ id }) => id);
    const seen = ownerId === user.id ? places : await findPlaces(db, ownerId, ids);
    return new Map(seen.map(({ id, accessLevel }) => [id, accessLevel]));
  };

const homeOf = async ({ db, user }: RequestContext, { botPlaceType, botPlaceId }: Person): Promise<Place | null> =>
  botPlaceType && botPlaceId !== null ? findPlace(db, user.id, botPlaceType, botPlaceId) : null;

/** The token that sent the request. */
export async function callingSubject(context: RequestContext, caller: TokenCaller<Owner>): Promise<Subject> {
  return { caller, home: await homeOf(context, caller.user), rolesOn: rolesOf(context, caller.user.id) };
}

async function callerWith(
  { db, catalog }: RequestContext,
  owner: Owner,
  token: TokenFacts,
): Promise<Subject["caller"]> {
  const switches = await readSwitches(db);
  const user = throughToken(catalog, switches, owner, [token.grant]);
  // Unless an address is given, the call is taken to come from an allowed one.
  return { kind: "token", user, token, switches, address: token.allowedIps[0] ?? null };
}

/** `changes` are those of an edit that is not saved yet. */
export async function storedSubject(
  context: RequestContext,
  token: Token,
  changes?: (owner: Owner, held: Grant) => Promise<Pick<TokenFacts, "grant" | "allowedIps">>,
): Promise<Subject> {
  const owner = found(await findUserById(context.db, token.userId));
  const stored = factsOf(token, context.now);
  const facts = { ...stored, ...(await changes?.(owner, stored.grant)) };
  const ruleFacts = { ...facts.ruleFacts, legacy: facts.grant.kind === "legacy" };
  const caller = await callerWith(context, owner, { ...facts, ruleFacts });
  return { caller, home: await homeOf(context, owner), rolesOn: rolesOf(context, owner.id) };
}

export interface Plan {
  readonly bot?: PlannedBot;
  readonly expiresOn?: string;
  readonly allowedIps?: readonly string[];
  /** Given whom a request's places are checked for. Default: no scopes. */
  readonly grant?: (owner: Owner) => Promise<Grant>;
}

/** A token that the asker has not made yet: their own, or the bot's of a place whose tokens they manage. */
export async function plannedSubject(context: RequestContext, plan: Plan): Promise<Subject> {
  const { db, user, now } = context;
  const { bot, allowedIps = [] } = plan;
  const home = bot ? await findPlace(db, user.id, bot.type, bot.id) : null;
  if (bot) context.require(["read_resource_access_token"], home);
  const seat = bot && { botPlaceId: bot.id, botPlaceType: bot.type };
  const owner: Owner = seat ? { id: 0, username: "", admin: false, blocked: false, ...seat } : user;
  // The bot has no memberships yet, but sees in its home what the asker sees.
  const grant = (await plan.grant?.({ ...user, ...seat })) ?? { kind: "granular", scopes: [] };
  const issuedOn = dayOf(now);
  const expiresOn = plan.expiresOn ?? addDays(issuedOn, 1);
  const ruleFacts = {
    lineageId: 0,
    issuedOn,
    lifetimeDays: daysBetween(issuedOn, expiresOn),
    legacy: grant.kind === "legacy",
    rules: await readRules(db),
    approvals: [],
    excludedFrom: [],
  };
  const terms = { grant, allowedIps, rateLimitPerMinute: null, expiresAt: startOf(expiresOn) };
  const token = { ...terms, id: 0, revoked: false, paused: false, successor: null, ruleFacts };
  return {
    caller: await callerWith(context, owner, token),
    home,
    rolesOn: bot
      ? async (places) =>
          new Map(places.map((place) => [place.id, isAwayFromHome(owner, place) ? null : bot.access_level]))
      : rolesOf(context, user.id),
  };
}

export const withGrant = (subject: Subject, grant: Grant): Subject => ({
  ...subject,
  caller: { ...subject.caller, token: { ...subject.caller.token, grant } },
});
