import { eq } from "drizzle-orm";
import type { Database } from "@/lib/db/database";
import { places, users } from "@/lib/db/schema/directory";
import { AppError } from "@/lib/errors/app-error";
import { type Actor, recordAudit } from "@/lib/governance/audit";
import type { PlaceType } from "@/lib/policy/types";

interface Existing {
  readonly type: PlaceType | "user";
  readonly id: number;
  readonly name: string;
  readonly externalId: string | null;
}

/**
 * Gives an external id to what already has the wanted name. Its tokens and members then stand for the outside thing, so
 * it must be asked for. What has another id is never taken over: that is how something deleted and made again looks.
 */
export async function adopt(
  tx: Database,
  existing: Existing,
  externalId: string,
  asked: boolean,
  actor: Actor,
): Promise<void> {
  const { type, id, name } = existing;
  const field = type === "user" ? "username" : "path";
  if (existing.externalId !== null) {
    const message = `${name} has another external id, ${existing.externalId}. Rename or delete that one first`;
    throw new AppError("conflict", message, { field, reason: "linked_elsewhere" });
  }
  if (!asked) {
    const message = `${name} exists, with no external id. To take it over with all its access, send adopt: true`;
    throw new AppError("conflict", message, { field, reason: "not_adopted" });
  }
  const table = type === "user" ? users : places;
  await tx.update(table).set({ externalId }).where(eq(table.id, id));
  await recordAudit(tx, actor, [
    { action: `${type}.updated`, targetType: type, targetId: id, before: { externalId: null }, after: { externalId } },
  ]);
}
