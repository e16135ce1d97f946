import { eq, inArray } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { users } from "@/lib/db/schema/directory";
import { tokens } from "@/lib/db/schema/tokens";

/** For each of these tokens that exists, its bot's place; null for a personal token. */
export async function homesOf(db: Database, tokenIds: readonly number[]): Promise<Map<number, number | null>> {
  const rows = await db
    .select({ id: tokens.id, homeId: users.botPlaceId })
    .from(tokens)
    .innerJoin(users, eq(users.id, tokens.userId))
    .where(inArray(tokens.id, [...tokenIds]));
  return new Map(rows.map(({ id, homeId }) => [id, homeId]));
}
