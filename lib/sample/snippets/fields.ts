import { z } from "zod";
import { blankAsAbsent } from "@/lib/errors/fields";
import { badField } from "@/lib/errors/refusals";
import { description, title, visibility } from "@/lib/sample/params";
import type { SnippetFields } from "./snippets";

export const content = z.string().min(1);

/** A snippet holds one file, sent as `file_name` and `content` or, as newer clients do, in `files`. */
export const snippetParams = z.object({
  title: title.optional(),
  description: description(10_000),
  visibility: blankAsAbsent(visibility),
  file_name: title.optional(),
  content: content.optional(),
  files: z
    .array(z.object({ file_path: title, content, action: z.literal("update").optional() }))
    .min(1)
    .max(1)
    .optional(),
});

type Params = z.output<typeof snippetParams>;

export function changesOf({ title, description, visibility, files, ...file }: Params): Partial<SnippetFields> {
  if (files && (file.content ?? file.file_name)) throw badField("files", "cannot be sent with content or file_name");
  const { file_path: fileName, content } = files?.[0] ?? { file_path: file.file_name, content: file.content };
  return { title, description, visibility, fileName, content };
}

export function newSnippetOf(params: Params & { title: string }): SnippetFields {
  const { fileName, content, ...rest } = changesOf(params);
  if (content === undefined) throw badField("content", "is missing");
  if (fileName === undefined) throw badField("file_name", "is missing");
  return { ...rest, title: params.title, fileName, content };
}
