import type { ReadToken } from "@/lib/db/read-access";
import type { User } from "@/lib/db/schema/directory";
import type { Approval, Rule, Switches, TokenFacts } from "@/lib/policy/types";
import type { LastUse } from "./record-use";
import { type JudgedToken, ownFactsOf } from "./token";

export interface KnownOwner {
  readonly user: User;
  /** By the id of the place, inherited roles aside; null when there are too many to keep. */
  readonly levels: ReadonlyMap<number, number> | null;
}

export interface Instance {
  readonly rules: readonly Rule[];
  readonly switches: Switches;
}

/** Nothing in it depends on the time or on the catalog, so only a change in the database can outdate it. */
export interface KnownToken {
  readonly facts: TokenFacts;
  readonly overlapEndsAt: Date | null;
  readonly owner: KnownOwner;
  readonly switches: Switches;
  readonly lastUse: LastUse;
}

export function knownToken(read: ReadToken, owner: KnownOwner, { rules, switches }: Instance): KnownToken {
  const { row, use, scopes, approvals, excludedFrom } = read;
  const { botPlaceType } = owner.user;
  const token: JudgedToken = Object.assign(row, {
    scopes,
    rules,
    bot: botPlaceType && { placeType: botPlaceType },
    approvals: approvals.map(
      (approval) => ({ ...approval, answeredAt: approval.answeredAt.toISOString() }) as Approval,
    ),
    exclusions: excludedFrom.map((groupId) => ({ groupId })),
  });
  // Use during an overlap is kept apart too: it shows who has yet to switch to the new secret.
  const retiring = row.revokedAt !== null;
  const lastUse = {
    retiring,
    at: (retiring ? use.overlapUsedAt : use.lastUsedAt)?.getTime() ?? 0,
    addresses: retiring ? use.overlapIps : use.lastUsedIps,
  };
  return { facts: ownFactsOf(token), overlapEndsAt: row.overlapEndsAt, owner, switches, lastUse };
}

/** Roughly, in bytes. */
export function sizeOf({ row, scopes, approvals, excludedFrom }: ReadToken): number {
  const names = scopes.reduce((sum, { permissions }) => sum + 4 + permissions.length, 0);
  const reviewed = approvals.length > 0 ? 2 * JSON.stringify(approvals).length : 0;
  return 1000 + 40 * (names + row.allowedIps.length + excludedFrom.length) + reviewed;
}
