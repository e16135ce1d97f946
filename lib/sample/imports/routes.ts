import { z } from "zod";
import { type Route, route } from "@/lib/api/route";
import { blankAsAbsent } from "@/lib/errors/fields";
import { title } from "@/lib/sample/params";
import { recordImportRequest } from "./import-requests";

export const importRoutes: Route[] = [
  route({
    method: "POST",
    path: "/import/bitbucket",
    summary: "Request an import from Bitbucket",
    authorization: {
      permissions: ["create_bitbucket_import"],
      boundaries: [{ boundaryType: "group", boundaryParam: "target_namespace" }, { boundaryType: "user" }],
    },
    // Bitbucket credentials are not declared, so they are dropped before the handler runs.
    params: z.object({
      repo_path: title.regex(/^\w[\w.-]*\/\w[\w.-]*$/, "must be workspace/repository"),
      target_namespace: blankAsAbsent(z.union([z.int(), z.string()])).describe("A group. Default: your own namespace."),
      new_name: blankAsAbsent(title.regex(/^\w[\w.-]*$/, "may hold letters, digits, _, - and .")),
    }),
    returns: z.object({
      id: z.int().describe("Of the request. No project is made."),
      name: z.string(),
      full_path: z.string(),
      import_source: z.string(),
      import_status: z.literal("none"),
    }),
    example: { repo_path: "acme/legacy" },
    handle: async ({ db, user, boundary, params, now }) => {
      const group = boundary.type === "group" ? boundary : null;
      const repoPath = params.repo_path;
      const name = params.new_name ?? repoPath.slice(repoPath.indexOf("/") + 1);
      const { id } = await recordImportRequest(
        db,
        { userId: user.id, groupId: group?.id ?? null, repoPath, name },
        now,
      );
      const full_path = `/${group?.fullPath ?? user.username}/${name}`;
      return { id, name, full_path, import_source: repoPath, import_status: "none" as const };
    },
  }),
];
