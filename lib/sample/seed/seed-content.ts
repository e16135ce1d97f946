import type { Database } from "@/lib/db/database";
import { files, snippets } from "@/lib/db/schema/sample-content";
import { blobOf, newCommitId } from "@/lib/sample/repository/git";
import { insertRows } from "./insert-rows";

const FILES = {
  "README.md": "# Sample project\n\nSomething for a token to read and change.\n",
  "src/main.js": 'console.log("Hello");\n',
};

const SNIPPET = { title: "Run the tests", fileName: "test.sh", content: "make test\n" };

export async function seedContent(tx: Database, projectIds: readonly number[], now: Date): Promise<void> {
  const commitId = newCommitId();
  const blobs = Object.entries(FILES).map(([path, text]) => ({ path, commitId, ...blobOf(Buffer.from(text)) }));
  await insertRows(
    tx,
    files,
    projectIds.flatMap((projectId) => blobs.map((blob) => ({ ...blob, projectId }))),
  );
  await insertRows(
    tx,
    snippets,
    projectIds.map((projectId) => ({ ...SNIPPET, projectId, createdAt: now, updatedAt: now })),
  );
}
