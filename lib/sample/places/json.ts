import { z } from "zod";
import type { PlaceRow } from "@/lib/db/schema/directory";
import { visibility } from "@/lib/sample/params";
import { timestamp } from "@/lib/sample/replies";
import { DEFAULT_BRANCH } from "@/lib/sample/repository/git";

const placeSchema = z.object({
  id: z.int(),
  name: z.string(),
  path: z.string(),
  description: z.string(),
  visibility,
  web_url: z.string(),
  created_at: timestamp,
});

export const groupSchema = placeSchema.extend({ full_path: z.string(), parent_id: z.int().nullable() });

export const projectSchema = placeSchema.extend({
  path_with_namespace: z.string(),
  default_branch: z.string(),
  namespace: z.object({
    id: z.int().nullable().describe("The group's id; null for a personal namespace."),
    kind: z.enum(["group", "user"]),
    path: z.string(),
    full_path: z.string(),
  }),
});

const lastSegment = (path: string): string => path.slice(path.lastIndexOf("/") + 1);

function placeJson(place: PlaceRow, origin: string): z.output<typeof placeSchema> {
  return {
    id: place.id,
    name: place.name,
    path: lastSegment(place.fullPath),
    description: place.description,
    visibility: place.visibility,
    web_url: `${origin}/${place.fullPath}`,
    created_at: place.createdAt.toISOString(),
  };
}

export function groupJson(group: PlaceRow, origin: string): z.output<typeof groupSchema> {
  return { ...placeJson(group, origin), full_path: group.fullPath, parent_id: group.parentId };
}

export function projectJson(project: PlaceRow, origin: string): z.output<typeof projectSchema> {
  const namespace = project.fullPath.slice(0, project.fullPath.lastIndexOf("/"));
  return {
    ...placeJson(project, origin),
    path_with_namespace: project.fullPath,
    default_branch: DEFAULT_BRANCH,
    namespace: {
      id: project.parentId,
      kind: project.parentId === null ? "user" : "group",
      path: lastSegment(namespace),
      full_path: namespace,
    },
  };
}
