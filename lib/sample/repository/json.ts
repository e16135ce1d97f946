import { createHash } from "node:crypto";
import { z } from "zod";
import type { RepositoryFile } from "@/lib/db/schema/sample-content";
import { DEFAULT_BRANCH } from "./git";
import type { TreeEntry } from "./tree";

export const fileSchema = z.object({
  file_name: z.string(),
  file_path: z.string(),
  size: z.int(),
  encoding: z.literal("base64"),
  content: z.string(),
  content_sha256: z.string(),
  ref: z.string(),
  blob_id: z.string(),
  commit_id: z.string(),
  last_commit_id: z.string(),
});

export const writtenFileSchema = z.object({ file_path: z.string(), branch: z.string() });

export const treeEntrySchema = z.object({
  id: z.string(),
  name: z.string(),
  type: z.enum(["tree", "blob"]),
  path: z.string(),
  mode: z.string(),
});

export const bytesOf = (file: RepositoryFile): Buffer<ArrayBuffer> => Buffer.from(file.contentBase64, "base64");

export function fileJson(file: RepositoryFile): z.output<typeof fileSchema> {
  const bytes = bytesOf(file);
  return {
    file_name: file.path.slice(file.path.lastIndexOf("/") + 1),
    file_path: file.path,
    size: bytes.length,
    encoding: "base64",
    content: file.contentBase64,
    content_sha256: createHash("sha256").update(bytes).digest("hex"),
    ref: DEFAULT_BRANCH,
    blob_id: file.blobId,
    commit_id: file.commitId,
    last_commit_id: file.commitId,
  };
}

export function writtenFileJson(file: RepositoryFile): z.output<typeof writtenFileSchema> {
  return { file_path: file.path, branch: DEFAULT_BRANCH };
}

export function treeEntryJson(entry: TreeEntry): z.output<typeof treeEntrySchema> {
  return { ...entry, mode: entry.type === "tree" ? "040000" : "100644" };
}
