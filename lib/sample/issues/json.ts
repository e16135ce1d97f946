import { z } from "zod";
import { profileJson, profileSchema } from "@/lib/sample/people/json";
import { timestamp } from "@/lib/sample/replies";
import type { Issue } from "./issues";

export const issueSchema = z.object({
  id: z.int(),
  iid: z.int(),
  project_id: z.int(),
  title: z.string(),
  description: z.string(),
  state: z.enum(["opened", "closed"]),
  confidential: z.boolean(),
  labels: z.array(z.string()),
  author: profileSchema.nullable(),
  created_at: timestamp,
  updated_at: timestamp,
  closed_at: timestamp.nullable(),
});

export function issueJson(issue: Issue, origin: string): z.output<typeof issueSchema> {
  return {
    id: issue.id,
    iid: issue.iid,
    project_id: issue.projectId,
    title: issue.title,
    description: issue.description,
    state: issue.closedAt ? "closed" : "opened",
    confidential: issue.confidential,
    labels: issue.labels,
    author: issue.author && profileJson(issue.author, origin),
    created_at: issue.createdAt.toISOString(),
    updated_at: issue.updatedAt.toISOString(),
    closed_at: issue.closedAt?.toISOString() ?? null,
  };
}
