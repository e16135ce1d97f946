import { z } from "zod";
import { toId } from "@/lib/db/columns";
import { VISIBILITIES } from "@/lib/db/schema/directory";
import { displayNameSchema } from "@/lib/directory/directory-file";
import { blankAsAbsent, boolean } from "@/lib/errors/fields";

/** An id in a path. One that no row could have becomes 0, so that it is a 404 like any other absent id. */
export const rowId = z.string().transform((text) => toId(text) ?? 0);

// Strict, so that a misspelled `dry_run` is an error and not a change.
export const inPlace = z.strictObject({ id: z.string().describe("An id, or a URL-encoded full path.") });
export const oneUser = z.strictObject({ id: rowId });

export const dryRun = boolean.default(false).describe("Only show the tokens that this would affect.");
export const search = blankAsAbsent(z.string().trim().max(255));

export const slug = z.string().trim().min(1).max(255).describe("The last segment.");
export const placeDetails = {
  name: blankAsAbsent(displayNameSchema),
  description: z.string().trim().max(2000).optional(),
  visibility: z.enum(VISIBILITIES).optional(),
};
