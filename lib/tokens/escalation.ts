import type { Catalog, Feature, TokenType } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { findPlaces } from "@/lib/directory/places";
import { AppError, found } from "@/lib/errors/app-error";
import { isClosed, throughToken, tokenTypeOf } from "@/lib/policy/switches";
import type { Caller, Limits, Switches, Terms, TokenCaller } from "@/lib/policy/types";
import { confinedTo, excessOver, holdsAnywhere, looserLimit, type RequestedGrant } from "@/lib/policy/within";
import { lockLineages } from "./lock";
import { findToken, stateOf, type Token, termsOfToken } from "./token";
import { placeGrants } from "./tree";

/** A person at the command line or in a browser is bounded by their role alone. A token is bounded by itself too. */
export type Requester = Caller | "command_line";

/** The token that asks for a change. */
export interface Parent extends Terms {
  readonly id: number;
  readonly token: Token;
  readonly ownerId: number;
  readonly actsAsAdmin: boolean;
  readonly switches: Switches;
  /** The features that are closed to it, and open to this type of token. */
  readonly openOnlyTo: (type: TokenType) => Feature[];
  readonly expiresOn: string;
}

/** A token as it would be after the change. */
export interface Child extends Limits {
  readonly ownerId: number;
  /** The group or project whose token it is. */
  readonly botPlaceId: number | null;
  readonly grant: RequestedGrant;
  readonly expiresOn: string;
}

export const escalation = (message: string, field?: string): AppError =>
  new AppError("forbidden", message, { field, reason: "escalation" });

const tokenCallerOf = (requester: Requester): TokenCaller | null =>
  requester !== "command_line" && requester.kind === "token" ? requester : null;

export function lockWithRequester(tx: Database, requester: Requester, targetIds: readonly number[]): Promise<void> {
  const caller = tokenCallerOf(requester);
  return lockLineages(tx, caller ? [...targetIds, caller.token.id] : targetIds);
}

/**
 * Locks the requesting token and the ones to change, then reads the requester afresh:
 * otherwise a call in flight could hand on what its owner has just taken from it.
 */
export async function lockParent(
  tx: Database,
  catalog: Catalog,
  requester: Requester,
  now: Date,
  targetIds: readonly number[] = [],
): Promise<Parent | null> {
  await lockWithRequester(tx, requester, targetIds);
  return readParent(tx, catalog, requester, now);
}

/** Only after `lockWithRequester`. */
export async function readParent(
  tx: Database,
  catalog: Catalog,
  requester: Requester,
  now: Date,
): Promise<Parent | null> {
  const caller = tokenCallerOf(requester);
  if (!caller) return null;
  const token = found(await findToken(tx, caller.token.id));
  const state = stateOf(token, now);
  if (state === "retiring") throw escalation("A rotated-out secret cannot create or change tokens. Use its successor.");
  if (state !== "active") throw new AppError("unauthorized", "401 Unauthorized", { reason: state });
  const terms = termsOfToken(token);
  const { switches, user, sudoBy = user } = caller;
  const actsAsAdmin = throughToken(catalog, switches, user, [terms.grant]).admin;
  const openOnlyTo = (type: TokenType): Feature[] =>
    catalog.features.filter(
      (feature) => isClosed(switches, feature, tokenTypeOf(sudoBy)) && !isClosed(switches, feature, type),
    );
  const { id, expiresOn } = token;
  return { ...terms, id, token, ownerId: user.id, actsAsAdmin, switches, openOnlyTo, expiresOn };
}

/** A stored grant, with each place as it lies today. */
export async function placedGrantOf(db: Database, token: Token): Promise<RequestedGrant> {
  const { grant } = termsOfToken(token);
  return (await placeGrants(db, [grant]))(grant);
}

export async function asChild(db: Database, token: Token): Promise<Child> {
  const { userId: ownerId, bot, expiresOn, allowedIps, rateLimitPerMinute } = token;
  const grant = await placedGrantOf(db, token);
  return { ownerId, botPlaceId: bot?.placeId ?? null, grant, expiresOn, allowedIps, rateLimitPerMinute };
}

/** The one rule behind creating, rotating, editing and approving: what a token hands on must fit inside it. */
export async function assertWithin(
  db: Database,
  catalog: Catalog,
  parent: Parent,
  child: Child,
  verb: "create" | "rotate" | "edit" | "approve",
): Promise<void> {
  const home = child.botPlaceId === null ? null : found((await findPlaces(db, null, [child.botPlaceId]))[0]);
  const grant = home ? confinedTo(home, child.grant) : child.grant;
  const field = grant.kind === "granular" ? "granular_scopes" : "scopes";
  if (excessOver(catalog, parent, { ownerId: child.ownerId, grant }).length > 0) {
    const kind = parent.grant.kind === "granular" ? "granular token" : "token";
    throw escalation(`A ${kind} can only ${verb} tokens with equal or lesser permissions.`, field);
  }
  const reopened = parent
    .openOnlyTo(home?.type ?? "personal")
    .find(({ permissions }) => [...permissions].some((permission) => holdsAnywhere(catalog, grant, permission)));
  if (reopened)
    throw escalation(
      `A token cannot ${verb} one that can use a feature which is closed to it: ${reopened.name}.`,
      field,
    );
  const looser = looserLimit(parent, child);
  if (looser === "allowedIps")
    throw escalation(
      `A token cannot ${verb} one that works from more addresses: allowed_ips must lie within ${parent.allowedIps.join(", ")}.`,
      "allowed_ips",
    );
  if (looser)
    throw escalation(
      `A token cannot ${verb} one with a higher rate: rate_limit_per_minute must be at most ${parent.rateLimitPerMinute}.`,
      "rate_limit_per_minute",
    );
  if (child.expiresOn > parent.expiresOn)
    throw escalation(
      `A token cannot ${verb} one that outlives it: expires_at must be ${parent.expiresOn} or earlier.`,
      "expires_at",
    );
}
