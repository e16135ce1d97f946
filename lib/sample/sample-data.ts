import { and, inArray, not, sql } from "drizzle-orm";
import { type Database, inBatches } from "@/lib/db/database";
import type { PlaceRow } from "@/lib/db/schema/directory";
import { sampleProjects } from "@/lib/db/schema/sample";
import { insertRows } from "./seed/insert-rows";
import { SAMPLE_PIPELINES, seedPipelines, seedSchedulesAndRunners } from "./seed/seed-ci";
import { seedContent } from "./seed/seed-content";
import { SAMPLE_ISSUES, seedIssues } from "./seed/seed-planning";

/** Marks the projects that have no sample data yet, and sets issue and pipeline numbers aside for it. */
async function claim(tx: Database, projectIds: number[]): Promise<(typeof sampleProjects.$inferSelect)[]> {
  await insertRows(
    tx,
    sampleProjects,
    projectIds.map((projectId) => ({ projectId })),
  );
  return tx
    .update(sampleProjects)
    .set({
      hasSampleData: true,
      lastIssueIid: sql`${sampleProjects.lastIssueIid} + ${SAMPLE_ISSUES}`,
      lastPipelineIid: sql`${sampleProjects.lastPipelineIid} + ${SAMPLE_PIPELINES}`,
    })
    .where(and(inArray(sampleProjects.projectId, projectIds), not(sampleProjects.hasSampleData)))
    .returning();
}

/** Gives each project among `places` something of every kind, once: what was deleted since does not come back. */
export async function addSampleData(tx: Database, places: readonly PlaceRow[], now: Date): Promise<void> {
  for (const batch of inBatches(places.flatMap((place) => (place.type === "project" ? place.id : [])))) {
    const projects = await claim(tx, batch);
    if (projects.length === 0) continue;
    const ids = projects.map((project) => project.projectId);
    await seedPipelines(tx, projects, now);
    await seedSchedulesAndRunners(tx, ids, now);
    await seedIssues(tx, projects, now);
    await seedContent(tx, ids, now);
  }
}
