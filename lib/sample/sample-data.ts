import type { Database } from "@/lib/db/database";
import type { PlaceRow } from "@/lib/db/schema/directory";

export async function addSampleData(_tx: Database, _places: readonly PlaceRow[], _now: Date): Promise<void> {}
