import { z } from "zod";
import type { Authorization } from "@/lib/api/authorization";
import type { RequestContext } from "@/lib/api/route";
import { blankAsAbsent } from "@/lib/errors/fields";
import { type Lens, openLens } from "@/lib/review/lens";

export const onGroupOrInstance = (permission: string): Authorization => ({
  permissions: [permission],
  boundaries: [{ boundaryType: "group", boundaryParam: "group_id" }, { boundaryType: "instance" }],
});

export const inGroup = z.object({
  group_id: blankAsAbsent(z.union([z.string(), z.int()])).describe("A group's id or path. Without it, the instance."),
});

/** For the boundary that was authorized. Last use and denials come from the counts, so those are saved first. */
export async function lensOf({ db, catalog, boundary, now, services }: RequestContext): Promise<Lens> {
  await services.decisions.flush(db);
  return openLens(db, catalog, "id" in boundary ? boundary : null, now);
}
