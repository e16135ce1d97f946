import { sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import type { Actor } from "@/lib/governance/audit";

/** Stands in the audit log for what follows from the config folder, which no user did here. */
export const catalogActor = (now: Date): Actor => ({ via: "catalog", userId: null, tokenId: null, address: null, now });

export interface TokenEntry {
  readonly tokenId: number;
  readonly before?: object;
  readonly after: object;
}

/** As `recordAudit` does, but with one parameter for all the rows: there can be a million, and building them is most of the work. */
export async function recordOnTokens(
  tx: Database,
  action: string,
  entries: readonly TokenEntry[],
  at: Date,
): Promise<void> {
  if (entries.length === 0) return;
  await tx.execute(sql`insert into audit_events (created_at, action, via, target_type, target_id, before, after)
    select ${at.toISOString()}::timestamptz, ${action}::text, 'catalog', 'token', "tokenId", before, after
    from jsonb_to_recordset(${JSON.stringify(entries)}::text::jsonb) as entry("tokenId" integer, before jsonb, after jsonb)`);
}
