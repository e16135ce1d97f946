import { and, eq, inArray, ne, not, or, type SQL, sql } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import { places } from "@/lib/db/schema/directory";
import { approvalIn, approvedGrant } from "@/lib/policy/approvals";
import { credentialDenial } from "@/lib/policy/decide";
import { brokenRule, forbids, keepsGoverning } from "@/lib/policy/rules";
import { grantsOf, legacyScopesHold, scopeHolds } from "@/lib/policy/scopes";
import { closedFeature } from "@/lib/policy/switches";
import type { Caller, Grant, Person, PlaceType, Rule, TokenCaller } from "@/lib/policy/types";
import { accessLevelOf, atOrBelow } from "./places";

export interface ListQuestion {
  readonly catalog: Catalog;
  readonly caller: Caller;
  readonly permissions: readonly string[];
  readonly type: PlaceType;
  readonly now: Date;
}

const YES = sql`true`;
const NO = sql`false`;
// Drizzle reads an empty `or` or `and` as "no condition", which here would be an allow.
const anyOf = (...conditions: (SQL | false)[]): SQL =>
  or(...conditions.filter((condition) => condition !== false)) ?? NO;
const allOf = (...conditions: SQL[]): SQL => and(...conditions) ?? NO;

function granted({ catalog, type }: ListQuestion, grant: Grant, ownerId: number, permission: string): SQL {
  if (grant.kind === "legacy") return legacyScopesHold(catalog, grant, permission) ? YES : NO;
  const holding = grant.scopes.filter((scope) => scopeHolds(catalog, scope, permission, type));
  const placeIds = holding.flatMap((scope) => scope.placeId ?? []);
  return anyOf(
    holding.some((scope) => scope.access === "all_memberships") && YES,
    holding.some((scope) => scope.access === "personal_projects") && eq(places.ownerUserId, ownerId),
    placeIds.length > 0 && atOrBelow(placeIds),
  );
}

/** Where, inside its tree, a rule lets the token use a permission. */
function leftBy(question: ListQuestion, caller: TokenCaller, rule: Rule, permission: string): SQL {
  const { catalog, now } = question;
  const governs = keepsGoverning(caller, rule, permission);
  if (forbids(catalog, rule, permission) || (!governs && brokenRule(rule, caller.token.ruleFacts, now))) return NO;
  if (!rule.requireApproval) return YES;
  const approval = approvalIn(caller.token.ruleFacts, rule.groupId);
  if (!approval) return governs ? YES : NO;
  const grant = approvedGrant(catalog, caller, approval, now);
  return grant ? granted(question, grant, caller.user.id, permission) : NO;
}

function withinRules(question: ListQuestion, caller: TokenCaller, permission: string): SQL {
  const closed = [...caller.token.ruleFacts.excludedFrom];
  const conditions = [YES];
  for (const rule of caller.token.ruleFacts.rules) {
    const left = leftBy(question, caller, rule, permission);
    if (left === YES) continue;
    if (rule.groupId === null) conditions.push(left);
    else if (left === NO) closed.push(rule.groupId);
    else conditions.push(anyOf(not(atOrBelow([rule.groupId])), left));
  }
  return allOf(...conditions, closed.length > 0 ? not(atOrBelow(closed)) : YES);
}

function withinRole({ catalog, type }: ListQuestion, user: Person, permission: string): SQL {
  if (user.admin) return YES;
  const roles = [...catalog.roles.values()].filter((role) => role.permissions[type].has(permission));
  const byRole = anyOf(
    catalog.anonymous.has(permission) && ne(places.visibility, "private"),
    inArray(
      accessLevelOf(user.id),
      roles.map((role) => role.accessLevel),
    ),
  );
  return user.botPlaceId === null ? byRole : allOf(atOrBelow([user.botPlaceId]), byRole);
}

/**
 * `decide` as a condition on `places`, so that lists are filtered, paged and counted in SQL.
 * A property test holds the two to the same answers.
 */
export function permittedPlaces(question: ListQuestion): SQL {
  const { catalog, caller, permissions, type, now } = question;
  if (credentialDenial(caller, now) || permissions.length === 0) return NO;
  if (caller.kind === "token" && permissions.some((permission) => closedFeature(catalog, caller, permission)))
    return NO;
  const each = permissions.map((permission) =>
    anyOf(
      catalog.anonymous.has(permission) && eq(places.visibility, "public"),
      caller.kind === "session" && withinRole(question, caller.user, permission),
      caller.kind === "token" &&
        allOf(
          ...grantsOf(caller.token).map((grant) => granted(question, grant, caller.user.id, permission)),
          withinRules(question, caller, permission),
          withinRole(question, caller.user, permission),
        ),
    ),
  );
  return allOf(eq(places.type, type), ...each);
}
