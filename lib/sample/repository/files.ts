import { and, eq, or, sql } from "drizzle-orm";
import { type Database, onlyRow } from "@/lib/db/database";
import { files, type RepositoryFile } from "@/lib/db/schema/sample-content";
import { AppError, found } from "@/lib/errors/app-error";
import { blobOf, newCommitId } from "./git";

export interface FileChange {
  readonly path: string;
  /** When given, the change is refused if the file has changed since that commit. */
  readonly lastCommitId?: string;
}

const atPath = (projectId: number, path: string) => and(eq(files.projectId, projectId), eq(files.path, path));

const refuse = (why: string, field: string): AppError => new AppError("bad_request", why, { field });

/** A repository's changes take turns, as commits to one branch do. */
function commit<T>(db: Database, projectId: number, change: (tx: Database) => Promise<T>): Promise<T> {
  return db.transaction(async (tx) => {
    await tx.execute(sql`select pg_advisory_xact_lock(hashtext('scopewright.sample_files'), ${projectId}::integer)`);
    return change(tx);
  });
}

async function assertCurrent(tx: Database, projectId: number, { path, lastCommitId }: FileChange): Promise<void> {
  const [file] = await tx.select({ commitId: files.commitId }).from(files).where(atPath(projectId, path));
  if (!file) throw refuse("No file has this path", "file_path");
  if (lastCommitId !== undefined && lastCommitId !== file.commitId)
    throw refuse("The file has changed since last_commit_id", "last_commit_id");
}

export async function getFile(db: Database, projectId: number, path: string): Promise<RepositoryFile> {
  return found((await db.select().from(files).where(atPath(projectId, path)))[0]);
}

export function createFile(db: Database, projectId: number, path: string, bytes: Buffer): Promise<RepositoryFile> {
  return commit(db, projectId, async (tx) => {
    const inTheWay = or(
      sql`starts_with(${`${path}/`}, ${files.path} || '/')`,
      sql`starts_with(${files.path}, ${`${path}/`})`,
    );
    if (Number(await tx.$count(files, and(eq(files.projectId, projectId), inTheWay))) > 0)
      throw refuse("A file or folder with this name already exists", "file_path");
    const row = { projectId, path, commitId: newCommitId(), ...blobOf(bytes) };
    return onlyRow(await tx.insert(files).values(row).returning());
  });
}

export function updateFile(
  db: Database,
  projectId: number,
  change: FileChange,
  bytes: Buffer,
): Promise<RepositoryFile> {
  return commit(db, projectId, async (tx) => {
    await assertCurrent(tx, projectId, change);
    const content = { commitId: newCommitId(), ...blobOf(bytes) };
    return onlyRow(await tx.update(files).set(content).where(atPath(projectId, change.path)).returning());
  });
}

export function deleteFile(db: Database, projectId: number, change: FileChange): Promise<void> {
  return commit(db, projectId, async (tx) => {
    await assertCurrent(tx, projectId, change);
    await tx.delete(files).where(atPath(projectId, change.path));
  });
}
