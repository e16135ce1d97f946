import { type SQL, sql } from "drizzle-orm";
import type { PgColumn } from "drizzle-orm/pg-core";
import type { RequestContext } from "@/lib/api/route";
import { places } from "@/lib/db/schema/directory";

/** The further questions that a resource's rules may ask about the caller. Any API over the data supplies them. */
export type Access = Pick<
  RequestContext,
  "catalog" | "viewer" | "check" | "require" | "permitted" | "unnoted" | "counter"
>;

/** Rows whose `column` names a place that meets `condition`. */
export const atPlaceWhere = (column: PgColumn, condition: SQL | undefined): SQL =>
  sql`${column} in (select places.id from ${places} where ${condition ?? sql`false`})`;
