import { z } from "zod";
import { visibility } from "@/lib/sample/params";
import { profileJson, profileSchema } from "@/lib/sample/people/json";
import { timestamp } from "@/lib/sample/replies";
import type { Snippet } from "./snippets";

export const snippetSchema = z.object({
  id: z.int(),
  project_id: z.int().nullable(),
  title: z.string(),
  description: z.string(),
  visibility,
  file_name: z.string(),
  raw_url: z.string(),
  files: z.array(z.object({ path: z.string(), raw_url: z.string() })),
  author: profileSchema.nullable(),
  created_at: timestamp,
  updated_at: timestamp,
});

export function snippetJson(snippet: Snippet, origin: string): z.output<typeof snippetSchema> {
  const home = snippet.projectId === null ? "" : `/projects/${snippet.projectId}`;
  const rawUrl = `${origin}/api/v4${home}/snippets/${snippet.id}/raw`;
  return {
    id: snippet.id,
    project_id: snippet.projectId,
    title: snippet.title,
    description: snippet.description,
    visibility: snippet.visibility,
    file_name: snippet.fileName,
    raw_url: rawUrl,
    files: [{ path: snippet.fileName, raw_url: rawUrl }],
    author: snippet.author && profileJson(snippet.author, origin),
    created_at: snippet.createdAt.toISOString(),
    updated_at: snippet.updatedAt.toISOString(),
  };
}
