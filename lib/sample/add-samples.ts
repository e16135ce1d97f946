import type { Catalog } from "@/lib/catalog/types";
import type { Database } from "@/lib/db/database";
import type { User } from "@/lib/db/schema/directory";
import type { Actor } from "@/lib/governance/audit";

export async function addSamples(_tx: Database, _catalog: Catalog, _admin: User, _actor: Actor): Promise<void> {}
