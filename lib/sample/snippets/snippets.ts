import { and, desc, eq, getTableColumns, inArray, isNull, type SQL } from "drizzle-orm";
import type { RequestContext } from "@/lib/api/route";
import { type Database, onlyRow } from "@/lib/db/database";
import { type Page, type PageRequest, paginate } from "@/lib/db/page";
import { users, VISIBILITIES } from "@/lib/db/schema/directory";
import { type SnippetRow, snippets } from "@/lib/db/schema/sample-content";
import type { Place } from "@/lib/directory/places";
import { type Profile, profileColumns } from "@/lib/directory/profiles";
import { found } from "@/lib/errors/app-error";
import type { Access } from "@/lib/sample/access";

export interface Snippet extends SnippetRow {
  readonly author: Profile | null;
}

export type SnippetFields = Pick<
  typeof snippets.$inferInsert,
  "title" | "description" | "fileName" | "content" | "visibility"
>;

/** The snippets that a request may touch, and where a new one goes. */
export interface Shelf {
  readonly projectId: number | null;
  readonly holds: SQL | undefined;
}

const personalShelf = (userId: number): Shelf => ({
  projectId: null,
  holds: and(isNull(snippets.projectId), eq(snippets.authorId, userId)),
});

/** A snippet can be less visible than its project. It is then judged as if the project had its visibility. */
function projectShelf({ check }: Access, project: Place, permission: string): Shelf {
  const reachable = VISIBILITIES.filter((visibility) => check([permission], { ...project, visibility }).allowed);
  return {
    projectId: project.id,
    holds: and(eq(snippets.projectId, project.id), inArray(snippets.visibility, reachable)),
  };
}

/** The shelf at the boundary that was authorized. */
export const shelfAt = (context: RequestContext, permission: string): Shelf =>
  context.boundary.type === "user" ? personalShelf(context.user.id) : projectShelf(context, context.place, permission);

const on = (shelf: Shelf, id: number) => and(shelf.holds, eq(snippets.id, id));

const selectSnippets = (db: Database) =>
  db
    .select({ ...getTableColumns(snippets), author: profileColumns })
    .from(snippets)
    .leftJoin(users, eq(users.id, snippets.authorId));

export function listSnippets(db: Database, { holds }: Shelf, page: PageRequest): Promise<Page<Snippet>> {
  return paginate(page, selectSnippets(db).where(holds).orderBy(desc(snippets.id)), db.$count(snippets, holds));
}

export async function getSnippet(db: Database, shelf: Shelf, id: number): Promise<Snippet> {
  return found((await selectSnippets(db).where(on(shelf, id)))[0]);
}

export async function createSnippet(
  db: Database,
  { projectId }: Shelf,
  author: Profile,
  fields: SnippetFields,
  now: Date,
): Promise<Snippet> {
  const row = { ...fields, projectId, authorId: author.id, createdAt: now, updatedAt: now };
  return { ...onlyRow(await db.insert(snippets).values(row).returning()), author };
}

export async function updateSnippet(
  db: Database,
  shelf: Shelf,
  id: number,
  changes: Partial<SnippetFields>,
  now: Date,
): Promise<Snippet> {
  const { author } = await getSnippet(db, shelf, id);
  const update = db.update(snippets).set({ ...changes, updatedAt: now });
  return { ...found((await update.where(on(shelf, id)).returning())[0]), author };
}

export async function deleteSnippet(db: Database, shelf: Shelf, id: number): Promise<void> {
  found((await db.delete(snippets).where(on(shelf, id)).returning())[0]);
}
