import { eq } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { type PlaceRow, places } from "@/lib/db/schema/directory";
import { found } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import type { Person } from "@/lib/policy/types";
import { changesTo } from "./import-run";
import { assertMayChangePath } from "./kept-outside";
import { lockDirectory } from "./lock";
import { findPlace, type Place } from "./places";
import { pathAfterRename, renamePlace } from "./rename-place";
import { checkVisibility } from "./visibility";

export type PlaceChanges = Partial<Pick<PlaceRow, "name" | "description" | "visibility">> & { readonly path?: string };

export function updatePlace(
  db: Database,
  user: Person,
  { type, id }: Place,
  { name, description, visibility, path }: PlaceChanges,
  actor: Actor,
): Promise<Place> {
  return db.transaction(async (tx) => {
    await lockDirectory(tx);
    const place = found(await findPlace(tx, user.id, type, id));
    const fullPath = path === undefined ? undefined : await pathAfterRename(tx, place, path);
    const changes = changesTo<Partial<PlaceRow>>(place, { name, description, visibility, fullPath });
    if (!changes) return place;
    if (changes.after.fullPath) {
      await assertMayChangePath(tx, user, place, "path");
      await renamePlace(tx, place, changes.after.fullPath);
    }
    if (changes.after.visibility) await checkVisibility(tx, user, place, changes.after.visibility);
    await tx.update(places).set(changes.after).where(eq(places.id, id));
    await recordAudit(tx, actor, [{ action: `${type}.updated`, targetType: type, targetId: id, ...changes }]);
    return { ...place, ...changes.after };
  });
}
