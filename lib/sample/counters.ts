import { sql } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { sampleProjects } from "@/lib/db/schema/sample";

/** The project's next issue or pipeline number. Concurrent callers take turns on the counter's row. */
export async function nextIid(
  tx: Database,
  projectId: number,
  counter: "lastIssueIid" | "lastPipelineIid",
): Promise<number> {
  const rows = await tx
    .insert(sampleProjects)
    .values({ projectId, [counter]: 1 })
    .onConflictDoUpdate({ target: sampleProjects.projectId, set: { [counter]: sql`${sampleProjects[counter]} + 1` } })
    .returning();
  return onlyRow(rows)[counter];
}
