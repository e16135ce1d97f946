import { and, desc, eq, gt, inArray, isNotNull, isNull, lt, lte, or, type SQL, sql } from "drizzle-orm";
import { recordOnTokens, type TokenEntry } from "@/lib/catalog-changes/actor";
import { textArray } from "@/lib/catalog-changes/rename/holders";
import { type Database, onlyRow } from "@/lib/db/database";
import { auditEvents } from "@/lib/db/schema/audit";
import { catalogLoads } from "@/lib/db/schema/catalog";
import { tokens } from "@/lib/db/schema/tokens";
import type { Grant, Scope } from "@/lib/policy/types";
import { dayOf } from "@/lib/tokens/days";
import { tokenColumns } from "@/lib/tokens/token";
import { placeGrants } from "@/lib/tokens/tree";
import { Gains } from "./gains";
import type { Meanings } from "./meanings";

type Load = typeof catalogLoads.$inferSelect;

const BATCH = 1000;
const LONGEST_SKIP = 50_000;

export const unnoted = isNotNull(catalogLoads.notedUntilTokenId);

interface Held {
  readonly scopes?: readonly Scope[];
  readonly legacyScopes?: readonly string[] | null;
}

/** What these tokens held at the load, where an edit has changed that since. */
async function heldAtLoad(tx: Database, load: Load, ids: readonly number[]): Promise<Map<number, Held>> {
  const edits = await tx
    .select({ id: auditEvents.targetId, before: auditEvents.before })
    .from(auditEvents)
    .where(
      and(
        eq(auditEvents.targetType, "token"),
        inArray(auditEvents.targetId, ids),
        gt(auditEvents.id, load.lastEventId),
        eq(auditEvents.action, "token.edited"),
      ),
    )
    .orderBy(desc(auditEvents.id));
  const held = new Map<number, Held>();
  for (const { id, before } of edits) held.set(id, { ...held.get(id), ...(before as Held) });
  return held;
}

async function eventsFor(tx: Database, load: Load, gains: Gains, after: number, until: number): Promise<TokenEntry[]> {
  const { id, userId, legacyScopes, scopes, bot } = tokenColumns;
  const holders = await tx
    .select({ id, userId, legacyScopes, scopes, bot })
    .from(tokens)
    .where(
      and(
        gt(tokens.id, after),
        lte(tokens.id, until),
        gt(tokens.expiresOn, dayOf(load.loadedAt)),
        // One that was rotated since has passed the gain on, and shares its history with its successor.
        or(isNull(tokens.revokedAt), gt(tokens.successorId, load.lastTokenId)),
        sql`(tokens.legacy_scopes && ${textArray(gains.legacyScopes)} or tokens.id in (select token_id from token_scopes
          where token_id > ${after} and token_id <= ${until} and permissions && ${textArray(gains.bundles)}))`,
      ),
    );
  if (holders.length === 0) return [];
  const edited = await heldAtLoad(
    tx,
    load,
    holders.map((token) => token.id),
  );
  const held = holders.map((token) => {
    const then = { ...token, ...edited.get(token.id) };
    const grant: Grant = then.legacyScopes
      ? { kind: "legacy", scopes: then.legacyScopes, tokenType: token.bot?.placeType ?? "personal" }
      : { kind: "granular", scopes: then.scopes };
    return { token, grant };
  });
  const placed = await placeGrants(
    tx,
    held.map(({ grant }) => grant),
  );
  return held.flatMap(({ token, grant }): TokenEntry | [] => {
    const gain = gains.of(placed(grant), token.userId);
    return gain ? { tokenId: token.id, after: { ...gain, catalogVersion: load.version } } : [];
  });
}

/** Past the tokens that hold none of the names. Most often that is all of them, as when a permission is added. */
async function skipAhead(tx: Database, gains: Gains, after: number): Promise<number> {
  const first = (table: string, id: string, column: string, names: readonly string[]): SQL =>
    sql`(select min(${sql.raw(id)}) - 1 from ${sql.raw(table)} where ${names.length > 0}
      and ${sql.raw(id)} > ${after} and ${sql.raw(id)} <= ${after + LONGEST_SKIP}::bigint and ${sql.raw(column)} && ${textArray(names)})`;
  const skip = sql`(select least(${first("token_scopes", "token_id", "permissions", gains.bundles)},
    ${first("tokens", "id", "legacy_scopes", gains.legacyScopes)}) as id) skip`;
  return onlyRow(await tx.select({ id: sql<number | null>`id` }).from(skip)).id ?? after + LONGEST_SKIP;
}

/** Writes the next batch of history entries, under the catalog's lock. Returns false when none is owed. */
export async function stepWidenings(tx: Database): Promise<boolean> {
  const [load] = await tx.select().from(catalogLoads).where(unnoted).orderBy(catalogLoads.id).limit(1);
  if (!load) return false;
  const previous = onlyRow(
    await tx.select().from(catalogLoads).where(lt(catalogLoads.id, load.id)).orderBy(desc(catalogLoads.id)).limit(1),
  );
  const gains = new Gains(previous.meanings as Meanings, load.meanings as Meanings);
  const after = await skipAhead(tx, gains, load.notedUntilTokenId ?? 0);
  const until = Math.min(after + BATCH, load.lastTokenId);
  const events = await eventsFor(tx, load, gains, after, until);
  await recordOnTokens(tx, "token.widened_by_catalog", events, load.loadedAt);
  await tx
    .update(catalogLoads)
    .set({
      notedUntilTokenId: until < load.lastTokenId ? until : null,
      widenedTokens: load.widenedTokens + events.length,
    })
    .where(eq(catalogLoads.id, load.id));
  return true;
}
