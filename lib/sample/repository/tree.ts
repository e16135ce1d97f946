import { createHash } from "node:crypto";
import { and, eq, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { Page, type PageRequest } from "@/lib/db/page";
import { files } from "@/lib/db/schema/sample-content";
import { notFound } from "@/lib/errors/app-error";

export interface TreeEntry {
  readonly id: string;
  readonly name: string;
  readonly type: "tree" | "blob";
  readonly path: string;
}

export interface TreeFilter extends PageRequest {
  readonly path?: string;
  readonly recursive?: boolean;
}

/** Folders first, then files, each by path. A folder exists only through the files in it. */
export async function listTree(db: Database, projectId: number, filter: TreeFilter): Promise<Page<TreeEntry>> {
  const segments = (filter.path ?? "").split("/").filter(Boolean);
  const prefix = segments.map((segment) => `${segment}/`).join("");
  const below = await db
    .select({ path: files.path, blobId: files.blobId })
    .from(files)
    .where(and(eq(files.projectId, projectId), sql`starts_with(${files.path}, ${prefix})`))
    .orderBy(files.path);
  if (prefix && below.length === 0) throw notFound();

  const entries = new Map<string, TreeEntry>();
  for (const file of below) {
    const names = file.path.slice(prefix.length).split("/");
    for (const [depth, name] of (filter.recursive ? names : names.slice(0, 1)).entries()) {
      const path = prefix + names.slice(0, depth + 1).join("/");
      const type = path === file.path ? "blob" : "tree";
      // A folder's id changes with anything below it.
      const folded = `${entries.get(path)?.id ?? ""}${file.path}${file.blobId}`;
      const id = type === "blob" ? file.blobId : createHash("sha1").update(folded).digest("hex");
      entries.set(path, { id, name, type, path });
    }
  }
  const sorted = [...entries.values()].sort((a, b) => b.type.localeCompare(a.type) || (a.path < b.path ? -1 : 1));
  const start = (filter.page - 1) * filter.per_page;
  return new Page(sorted.slice(start, start + filter.per_page), sorted.length, filter);
}
