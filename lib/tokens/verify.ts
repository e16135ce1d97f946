import { eq } from "drizzle-orm";
import type { Catalog } from "@/lib/catalog/types";
import { countCall } from "@/lib/db/count-call";
import type { Database } from "@/lib/db/database";
import { type User, users } from "@/lib/db/schema/directory";
import { tokens } from "@/lib/db/schema/tokens";
import { switchesColumn } from "@/lib/governance/switches";
import { credentialDenial } from "@/lib/policy/decide";
import { grantsOf, termsOf } from "@/lib/policy/scopes";
import { throughToken } from "@/lib/policy/switches";
import type { Caller } from "@/lib/policy/types";
import { recordUse } from "./record-use";
import { digestOf, isWellFormed } from "./secret";
import { factsOf, findNewest, isInOverlap, tokenColumns } from "./token";

const MINUTE_MS = 60_000;

/** Who a secret stands for. Nothing is cached: a revocation holds from the next request, on every node. */
export async function verifySecret(
  { db, catalog }: { db: Database; catalog: Catalog },
  secret: string,
  address: string | null,
  now: Date,
): Promise<Caller<User>> {
  if (!isWellFormed(secret)) return { kind: "bad_secret", reason: "malformed_token" };
  const [row] = await db
    .select({ stored: tokenColumns, owner: users, switches: switchesColumn })
    .from(tokens)
    .innerJoin(users, eq(users.id, tokens.userId))
    .where(eq(tokens.digest, digestOf(secret)));
  if (!row) return { kind: "bad_secret", reason: "unknown_token" };

  const { stored, owner, switches } = row;
  const token = factsOf(stored, now, isInOverlap(stored, now) ? await findNewest(db, stored.lineageId) : null);
  const caller = {
    kind: "token",
    user: throughToken(catalog, switches, owner, grantsOf(token)),
    token,
    address,
    switches,
  } as const;
  // A refused call is not counted, so a thief at the wrong address cannot use up the rate.
  if (credentialDenial(caller, now)) return caller;

  await recordUse(db, stored, address, now);
  const most = Math.min(...termsOf(token).map(({ rateLimitPerMinute }) => rateLimitPerMinute ?? Infinity));
  // By lineage, so that rotating does not reset the count.
  const retryAfterSeconds =
    most === Infinity
      ? null
      : await countCall(db, { key: `token ${stored.lineageId}`, most, windowMs: MINUTE_MS }, now);
  return retryAfterSeconds === null ? caller : { ...caller, retryAfterSeconds };
}
