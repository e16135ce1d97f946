import { and, isNotNull } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type PlaceRow, places } from "@/lib/db/schema/directory";
import { roleTooLow } from "@/lib/errors/refusals";
import type { Person } from "@/lib/policy/types";
import { atOrBelow } from "./places";

/** An outside API may name places by path. An owner who took a name that is still to be synced would own that too. */
export async function assertMayChangePath(tx: Database, user: Person, place: PlaceRow, field: string): Promise<void> {
  if (!user.admin && Number(await tx.$count(places, and(atOrBelow([place.id]), isNotNull(places.externalId)))) > 0)
    throw roleTooLow("Another system keeps this path in step. Change it there, or ask an admin", field);
}
