import { z } from "zod";
import { toId } from "@/lib/db/columns";
import { VISIBILITIES } from "@/lib/db/schema/directory";
import { AppError } from "@/lib/errors/app-error";
import { blankAsAbsent } from "@/lib/errors/fields";

/** An id in a path. One that no row could have becomes 0, so that it is a 404 like any other absent id. */
export const rowId = z.string().transform((text) => toId(text) ?? 0);

/** The pipeline has already resolved `id`; handlers use `place`. */
export const inPlace = z.object({ id: z.string().describe("An id, or a URL-encoded full path.") });

export const title = z.string().trim().min(1).max(255);
export const search = blankAsAbsent(z.string().max(255));
export const visibility = z.enum(VISIBILITIES);
export const sortDirection = blankAsAbsent(z.enum(["asc", "desc"]));

/** Clients clear a description with null. */
export const description = (maxLength: number) =>
  z
    .string()
    .max(maxLength)
    .nullable()
    .transform((text) => text ?? "")
    .optional();

/** An update that changes nothing is most likely a misspelled parameter, and would otherwise serve as a read. */
export function requireAny<T extends object>(params: T, ...names: (keyof T & string)[]): void {
  if (names.some((name) => params[name] !== undefined)) return;
  throw new AppError("bad_parameter", `${names.join(", ")} are missing, at least one parameter must be provided`, {
    field: names[0],
  });
}
