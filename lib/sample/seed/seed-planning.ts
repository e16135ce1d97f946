import { inArray } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import type { sampleProjects } from "@/lib/db/schema/sample";
import { issues, labels } from "@/lib/db/schema/sample-planning";
import { insertRows } from "./insert-rows";

const LABELS = [
  { name: "bug", color: "#dc143c", description: "Something is broken" },
  { name: "feature", color: "#1f75cb", description: "Something new" },
];

const ISSUES = [
  { title: "The test stage fails on main", label: "bug", confidential: false, closed: false },
  { title: "Add a health check", label: "feature", confidential: false, closed: true },
  { title: "Session cookies outlive sign-out", label: "bug", confidential: true, closed: false },
];
export const SAMPLE_ISSUES = ISSUES.length;

/** The sample issues take the last numbers of each project's counter, which the caller has advanced. */
export async function seedIssues(
  tx: Database,
  projects: readonly (typeof sampleProjects.$inferSelect)[],
  now: Date,
): Promise<void> {
  const ids = projects.map((project) => project.projectId);
  await insertRows(
    tx,
    labels,
    ids.flatMap((placeId) => LABELS.map((label) => ({ ...label, placeId }))),
  );
  const stored = await tx.select().from(labels).where(inArray(labels.placeId, ids));
  const labelIds = new Map(stored.map((label) => [`${label.placeId}:${label.name}`, [label.id]]));
  const rows = projects.flatMap(({ projectId, lastIssueIid }) =>
    ISSUES.map(({ title, label, confidential, closed }, i) => ({
      projectId,
      iid: lastIssueIid - ISSUES.length + i + 1,
      title,
      confidential,
      labelIds: labelIds.get(`${projectId}:${label}`) ?? [],
      createdAt: now,
      updatedAt: now,
      closedAt: closed ? now : null,
    })),
  );
  await insertRows(tx, issues, rows);
}
