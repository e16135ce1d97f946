import type { Catalog } from "@/lib/catalog/types";
import { countCall } from "@/lib/db/count-call";
import type { Database } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import { credentialDenial } from "@/lib/policy/decide";
import { grantsOf } from "@/lib/policy/scopes";
import { throughToken } from "@/lib/policy/switches";
import type { Caller } from "@/lib/policy/types";
import type { AccessReader } from "./access-reader";
import type { UseRecorder } from "./record-use";
import { digestOf, isWellFormed } from "./secret";
import { duringOverlap, findNewest, isInOverlap } from "./token";

const MINUTE_MS = 60_000;

export interface Verifier {
  readonly db: Database;
  readonly catalog: Catalog;
  readonly access: AccessReader;
  readonly uses: UseRecorder;
  readonly assertCatalogCurrent: () => void;
}

/** Who a secret stands for, by a read that begins after this call: a change holds from the next request, on every node. */
export async function verifySecret(
  { db, catalog, access, uses, assertCatalogCurrent }: Verifier,
  secret: string,
  address: string | null,
  now: Date,
): Promise<Extract<Caller<User>, { kind: "token" | "bad_secret" }>> {
  if (!isWellFormed(secret)) return { kind: "bad_secret", reason: "malformed_token" };
  const known = await access.token(digestOf(secret));
  if (!known) return { kind: "bad_secret", reason: "unknown_token" };
  // After the read, so that it vouches for the rows too.
  assertCatalogCurrent();

  const { facts, overlapEndsAt, owner, switches } = known;
  const { lineageId } = facts.ruleFacts;
  const token = isInOverlap(known, now) ? duringOverlap(facts, overlapEndsAt, await findNewest(db, lineageId)) : facts;
  const user = throughToken(catalog, switches, owner.user, grantsOf(token));
  const caller = { kind: "token", user, token, address, switches } as const;
  // A refused call is not counted, so a thief at the wrong address cannot use up the rate.
  if (credentialDenial(caller, now)) return caller;

  uses.note(token.id, known.lastUse, address, now);
  const most = Math.min(token.rateLimitPerMinute ?? Infinity, token.successor?.rateLimitPerMinute ?? Infinity);
  if (most === Infinity) return caller;
  // By lineage, so that rotating does not reset the count.
  const retryAfterSeconds = await countCall(db, { key: `token ${lineageId}`, most, windowMs: MINUTE_MS }, now);
  return retryAfterSeconds === null ? caller : { ...caller, retryAfterSeconds };
}
