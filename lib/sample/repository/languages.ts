import { extname } from "node:path/posix";
import { eq, sql } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { files } from "@/lib/db/schema/sample-content";

const EXTENSIONS = {
  C: [".c", ".h"],
  CSS: [".css"],
  Go: [".go"],
  HTML: [".html"],
  Java: [".java"],
  JavaScript: [".js", ".jsx", ".mjs"],
  Python: [".py"],
  Ruby: [".rb"],
  Rust: [".rs"],
  Shell: [".sh"],
  TypeScript: [".ts", ".tsx"],
};

export interface Language {
  readonly name: string;
  /** A percentage of the bytes in files of any known language. */
  readonly share: number;
}

/** Judged by file extension, largest first. */
export async function listLanguages(db: Database, projectId: number): Promise<Language[]> {
  const size = sql`length(decode(${files.contentBase64}, 'base64'))`.mapWith(Number);
  const rows = await db.select({ path: files.path, size }).from(files).where(eq(files.projectId, projectId));
  const bytesIn = (extensions: readonly string[]): number =>
    rows.reduce((sum, row) => sum + (extensions.includes(extname(row.path).toLowerCase()) ? row.size : 0), 0);
  const total = bytesIn(Object.values(EXTENSIONS).flat());
  return Object.entries(EXTENSIONS)
    .filter(([, extensions]) => bytesIn(extensions) > 0)
    .map(([name, extensions]) => ({ name, share: Math.round((bytesIn(extensions) / total) * 10_000) / 100 }))
    .sort((a, b) => b.share - a.share);
}
