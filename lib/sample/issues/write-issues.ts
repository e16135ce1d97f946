import { and, eq } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { type IssueRow, issues } from "@/lib/db/schema/sample-planning";
import type { Place } from "@/lib/directory/places";
import { found } from "@/lib/errors/app-error";
import { roleTooLow } from "@/lib/errors/refusals";
import { roleAllows } from "@/lib/policy/roles";
import type { Person } from "@/lib/policy/types";
import type { Access } from "@/lib/sample/access";
import { nextIid } from "@/lib/sample/counters";
import { labelIdsFor } from "./issue-labels";
import { type Issue, noted, visibleIssues, writtenIssue } from "./issues";

/** Who writes to which project's issues, and when. */
export interface IssueWriter extends Access {
  readonly db: Database;
  readonly user: Person;
  readonly place: Place;
  readonly now: Date;
}

export interface NewIssue {
  readonly title: string;
  readonly description?: string;
  readonly confidential?: boolean;
  readonly labels?: string[];
}

export interface IssueChanges extends Partial<NewIssue> {
  readonly add_labels?: string[];
  readonly remove_labels?: string[];
  readonly state_event?: "close" | "reopen";
}

async function lockVisible(tx: Database, writer: IssueWriter, iid: number): Promise<IssueRow> {
  const where = and(visibleIssues(writer, writer.place), eq(issues.iid, iid));
  const [issue] = await tx.select().from(issues).where(where).for("update");
  return found(noted(writer, writer.place, issue));
}

export async function createIssue(writer: IssueWriter, fields: NewIssue): Promise<Issue> {
  const { db, catalog, user, place, now } = writer;
  const { title, description, confidential, labels = [] } = fields;
  if (labels.length > 0 && !roleAllows(catalog, user, place, "update_issue"))
    throw roleTooLow("Your role may open an issue, but not label it", "labels");
  return db.transaction(async (tx) => {
    const iid = await nextIid(tx, place.id, "lastIssueIid");
    const labelIds = await labelIdsFor(tx, writer, place, labels);
    const row = { projectId: place.id, iid, authorId: user.id, title, description, confidential, labelIds };
    const added = await tx
      .insert(issues)
      .values({ ...row, createdAt: now, updatedAt: now })
      .returning();
    return writtenIssue(tx, onlyRow(added).id);
  });
}

export function updateIssue(writer: IssueWriter, iid: number, changes: IssueChanges): Promise<Issue> {
  const { db, place, now } = writer;
  const { title, description, confidential, labels, add_labels, remove_labels, state_event } = changes;
  return db.transaction(async (tx) => {
    const issue = await writtenIssue(tx, (await lockVisible(tx, writer, iid)).id);
    const names = [...(labels ?? issue.labels), ...(add_labels ?? [])].filter((name) => !remove_labels?.includes(name));
    const labelIds = (labels || add_labels || remove_labels) && (await labelIdsFor(tx, writer, place, names));
    const closedAt = state_event && (state_event === "close" ? (issue.closedAt ?? now) : null);
    await tx
      .update(issues)
      .set({ title, description, confidential, labelIds, closedAt, updatedAt: now })
      .where(eq(issues.id, issue.id));
    return writtenIssue(tx, issue.id);
  });
}

export function deleteIssue(writer: IssueWriter, iid: number): Promise<void> {
  return writer.db.transaction(async (tx) => {
    await tx.delete(issues).where(eq(issues.id, (await lockVisible(tx, writer, iid)).id));
  });
}
