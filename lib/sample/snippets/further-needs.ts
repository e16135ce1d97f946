import { and, eq } from "drizzle-orm";
import type { FurtherNeeds } from "@/lib/api/calls/further-needs";
import { toId } from "@/lib/db/columns";
import { snippets } from "@/lib/db/schema/sample-content";

const permissions = ["read_snippet"];

/** A public project's snippets need no scope, unless they are less visible than the project. */
export const snippetNeeds: FurtherNeeds = {
  params: ["snippet_id"],
  async find({ db, check }, { boundary, params }) {
    if (!("id" in boundary) || boundary.visibility !== "public") return [];
    const [snippet] = await db
      .select({ visibility: snippets.visibility })
      .from(snippets)
      .where(and(eq(snippets.projectId, boundary.id), eq(snippets.id, toId(params.snippet_id) ?? 0)));
    const asIf = { ...boundary, visibility: snippet?.visibility ?? "private" };
    const purpose = "to reach a snippet that is not public";
    if (snippet && check(permissions, asIf).allowed) return [{ permissions, boundary: asIf, purpose }];
    return [
      {
        permissions,
        boundary: { ...boundary, visibility: "private", accessLevel: boundary.accessLevel ?? 0 },
        purpose,
        perhaps: true,
      },
    ];
  },
};
