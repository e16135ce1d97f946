import { z } from "zod";
import { paging } from "@/lib/api/paging";
import { type Route, route } from "@/lib/api/route";
import { AppError } from "@/lib/errors/app-error";
import { blankAsAbsent, boolean } from "@/lib/errors/fields";
import { badField } from "@/lib/errors/refusals";
import { inPlace } from "@/lib/sample/params";
import { plainText, plainTextSchema } from "@/lib/sample/replies";
import { branch } from "./branch-param";
import { createFile, deleteFile, getFile, updateFile } from "./files";
import { isDefaultBranch } from "./git";
import {
  bytesOf,
  fileJson,
  fileSchema,
  treeEntryJson,
  treeEntrySchema,
  writtenFileJson,
  writtenFileSchema,
} from "./json";
import { listTree } from "./tree";

const path = "/projects/:id/repository/files/:file_path";

const filePath = z
  .string()
  .max(500)
  .refine(
    (text) => text.split("/").every((name) => !["", ".", "..", ".git"].includes(name.toLowerCase())),
    "must be a path inside the repository",
  );
const optionalText = blankAsAbsent(z.string());
const reading = inPlace.extend({ file_path: filePath, ref: optionalText });
const committing = inPlace.extend({
  file_path: filePath,
  branch,
  commit_message: z.string().trim().min(1),
  last_commit_id: optionalText,
});
const writing = committing.extend({ content: z.string(), encoding: blankAsAbsent(z.enum(["text", "base64"])) });

function assertRef(ref: string | undefined): void {
  if (ref !== undefined && !isDefaultBranch(ref))
    throw new AppError("not_found", "404 Commit Not Found", { field: "ref" });
}

function sentBytes({ content, encoding }: z.output<typeof writing>): Buffer {
  if (encoding !== "base64") return Buffer.from(content);
  // Buffer skips what it cannot decode, which would store something other than what was sent.
  if (!z.base64().safeParse(content.replace(/\s/g, "")).success) throw badField("content", "is not valid base64");
  return Buffer.from(content, "base64");
}

export const repositoryRoutes: Route[] = [
  route({
    method: "GET",
    path: "/projects/:id/repository/tree",
    summary: "List a repository's files and folders",
    authorization: { permissions: ["read_repository"], boundaryType: "project" },
    params: inPlace.extend({
      ...paging.shape,
      path: optionalText,
      ref: optionalText,
      recursive: blankAsAbsent(boolean),
    }),
    returns: z.array(treeEntrySchema),
    handle: async ({ db, place, params }) => {
      assertRef(params.ref);
      return (await listTree(db, place.id, params)).map(treeEntryJson);
    },
  }),
  route({
    method: "GET",
    path,
    summary: "Read a file with its details",
    authorization: { permissions: ["read_repository_file"], boundaryType: "project" },
    params: reading,
    returns: fileSchema,
    example: { file_path: "src/main.js", ref: "main" },
    handle: async ({ db, place, params }) => {
      assertRef(params.ref);
      return fileJson(await getFile(db, place.id, params.file_path));
    },
  }),
  route({
    method: "GET",
    path: `${path}/raw`,
    summary: "Read a file's bytes",
    authorization: { permissions: ["read_repository_file"], boundaryType: "project" },
    params: reading,
    returns: plainTextSchema,
    example: { file_path: "README.md" },
    handle: async ({ db, place, params }) => {
      assertRef(params.ref);
      return plainText(bytesOf(await getFile(db, place.id, params.file_path)));
    },
  }),
  route({
    method: "POST",
    path,
    summary: "Create a file",
    authorization: { permissions: ["create_repository_file"], boundaryType: "project" },
    params: writing.omit({ last_commit_id: true }),
    returns: writtenFileSchema,
    example: { file_path: "docs/usage.md", branch: "main", commit_message: "Add usage", content: "# Usage\n" },
    handle: async ({ db, place, params }) =>
      writtenFileJson(await createFile(db, place.id, params.file_path, sentBytes(params))),
  }),
  route({
    method: "PUT",
    path,
    summary: "Replace a file's content",
    authorization: { permissions: ["update_repository_file"], boundaryType: "project" },
    params: writing,
    returns: writtenFileSchema,
    example: { file_path: "README.md", branch: "main", commit_message: "Shorten the README", content: "# API\n" },
    handle: async ({ db, place, params }) => {
      const change = { path: params.file_path, lastCommitId: params.last_commit_id };
      return writtenFileJson(await updateFile(db, place.id, change, sentBytes(params)));
    },
  }),
  route({
    method: "DELETE",
    path,
    summary: "Delete a file",
    authorization: { permissions: ["delete_repository_file"], boundaryType: "project" },
    params: committing,
    example: { file_path: "README.md", branch: "main", commit_message: "Remove the README" },
    handle: ({ db, place, params }) =>
      deleteFile(db, place.id, { path: params.file_path, lastCommitId: params.last_commit_id }),
  }),
];
