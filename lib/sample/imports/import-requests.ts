import { type Database, onlyRow } from "@/lib/db/database";
import { type ImportRequest, importRequests } from "@/lib/db/schema/sample-content";

/** Only a record of the request: nothing is fetched, so no credential is kept. */
export async function recordImportRequest(
  db: Database,
  { userId, groupId, repoPath, name }: Omit<ImportRequest, "id" | "createdAt">,
  now: Date,
): Promise<ImportRequest> {
  const row = { userId, groupId, repoPath, name, createdAt: now };
  return onlyRow(await db.insert(importRequests).values(row).returning());
}
