import { and, asc, desc, eq, getTableColumns, isNotNull, isNull, not, or, type SQL, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { users } from "@/lib/db/schema/directory";
import { type IssueRow, issues } from "@/lib/db/schema/sample-planning";
import { containing } from "@/lib/db/search";
import type { Place } from "@/lib/directory/places";
import { type Profile, profileColumns } from "@/lib/directory/profiles";
import { found } from "@/lib/errors/app-error";
import type { Access } from "@/lib/sample/access";

export interface Issue extends IssueRow {
  readonly author: Profile | null;
  readonly labels: string[];
}

export interface IssueFilter extends PageRequest {
  readonly state?: "opened" | "closed" | "all";
  readonly labels?: readonly string[];
  readonly search?: string;
  readonly confidential?: boolean;
  readonly order_by?: "created_at" | "updated_at";
  readonly sort?: "asc" | "desc";
}

const labelNames = sql<string[]>`array(
  select l.name from sample_labels l where l.id = any(sample_issues.label_ids) order by l.name)`;

const selectIssues = (db: Database) =>
  db
    .select({ ...getTableColumns(issues), author: profileColumns, labels: labelNames })
    .from(issues)
    .leftJoin(users, eq(users.id, issues.authorId));

const CONFIDENTIAL = ["read_confidential_issue"];

/** An author's own confidential issue shows only while the token holds the scope, though the check says no. */
export function noted<T extends Pick<IssueRow, "confidential"> | undefined>(
  { counter }: Access,
  project: Place,
  issue: T,
): T {
  if (issue?.confidential) counter.relied(CONFIDENTIAL, project);
  return issue;
}

/** The project's issues that exist for this caller. Reads and writes alike go through it. */
export function visibleIssues(access: Access, project: Place): SQL | undefined {
  const inProject = eq(issues.projectId, project.id);
  const decision = access.check(CONFIDENTIAL, project);
  if (decision.allowed) return inProject;
  // Authorship makes up for a low role, never for a scope that the token was not given.
  const authored = decision.reason === "role_too_low" && access.viewer && eq(issues.authorId, access.viewer.id);
  return and(inProject, or(not(issues.confidential), authored || undefined));
}

export async function listIssues(
  db: Database,
  access: Access,
  project: Place,
  filter: IssueFilter,
): Promise<Page<Issue>> {
  const where = and(
    visibleIssues(access, project),
    { opened: isNull(issues.closedAt), closed: isNotNull(issues.closedAt), all: undefined }[filter.state ?? "all"],
    filter.confidential === undefined ? undefined : eq(issues.confidential, filter.confidential),
    containing(filter.search, issues.title, issues.description),
    ...(filter.labels ?? []).map((name) => sql`${name} = any(${labelNames})`),
  );
  const direction = filter.sort === "asc" ? asc : desc;
  const time = filter.order_by === "updated_at" ? issues.updatedAt : issues.createdAt;
  const query = selectIssues(db).where(where).orderBy(direction(time), direction(issues.iid));
  return (await paginate(filter, query, db.$count(issues, where))).map((issue) => noted(access, project, issue));
}

export async function getIssue(db: Database, access: Access, project: Place, iid: number): Promise<Issue> {
  const [issue] = await selectIssues(db).where(and(visibleIssues(access, project), eq(issues.iid, iid)));
  return found(noted(access, project, issue));
}

/** Only to find its boundary. */
export async function projectIdOfIssue(db: Database, id: number): Promise<number | undefined> {
  return (await db.select({ projectId: issues.projectId }).from(issues).where(eq(issues.id, id)))[0]?.projectId;
}

export async function findIssueById(db: Database, access: Access, project: Place, id: number): Promise<Issue | null> {
  const [issue] = await selectIssues(db).where(and(visibleIssues(access, project), eq(issues.id, id)));
  return noted(access, project, issue) ?? null;
}

/** For the reply to a write that the caller has just made, even one that put the issue out of their sight. */
export async function writtenIssue(tx: Database, id: number): Promise<Issue> {
  return found((await selectIssues(tx).where(eq(issues.id, id)))[0]);
}
