import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import { tryLockCatalog } from "./lock";
import { stepMigrations } from "./rename/run";
import { stepWidenings } from "./widening/note";

/** One batch of whatever a change of catalog still needs. False when there is none, or another node is at it. */
export function stepCatalogWork(db: Database, catalog: Catalog, now: Date): Promise<boolean> {
  // Widenings are found by the names that tokens hold, so they go before a rename changes those.
  return db.transaction(
    async (tx) => (await tryLockCatalog(tx)) && ((await stepWidenings(tx)) || stepMigrations(tx, catalog, now)),
  );
}
