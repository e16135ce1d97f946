import { eq } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { type Preferences, preferences } from "@/lib/db/schema/sample-preferences";

export async function getPreferences(db: Database, userId: number): Promise<Preferences> {
  const [saved] = await db.select().from(preferences).where(eq(preferences.userId, userId));
  return saved ?? { userId, issuesSort: null, useWorkItemsView: null };
}

export async function updatePreferences(
  db: Database,
  userId: number,
  changes: Partial<Omit<Preferences, "userId">>,
): Promise<Preferences> {
  const upsert = db
    .insert(preferences)
    .values({ ...changes, userId })
    .onConflictDoUpdate({ target: preferences.userId, set: changes });
  return onlyRow(await upsert.returning());
}
