import type { RequestContext } from "@/lib/api/route";
import type { Database } from "@/lib/db/database";
import { lockDirectory } from "@/lib/directory/lock";
import { findPlace, type Place } from "@/lib/directory/places";
import { found } from "@/lib/errors/app-error";
import { escalation } from "@/lib/tokens/escalation";
import type { TokenEffect } from "./token-effects";

class Undone<T> extends Error {
  constructor(readonly result: T) {
    super("A dry run was rolled back.");
  }
}

/** A dry run makes the real change and rolls it back, so it meets every refusal and can differ in nothing. */
export async function underLock<T>(db: Database, dryRun: boolean, work: (tx: Database) => Promise<T>): Promise<T> {
  try {
    return await db.transaction(async (tx) => {
      await lockDirectory(tx);
      const result = await work(tx);
      if (dryRun) throw new Undone(result);
      return result;
    });
  } catch (error) {
    if (error instanceof Undone) return error.result;
    throw error;
  }
}

/** Decides again on the place as it is now: it may have moved, or lost the caller, while the request waited for the lock. */
export async function placeUnderLock(tx: Database, context: RequestContext, permission: string): Promise<Place> {
  const place = await findPlace(tx, context.user.id, context.place.type, context.place.id);
  context.require([permission], place);
  return found(place);
}

/** For a change that would leave a token, or whoever holds it, with more than before. */
export function refuseToTokens({ caller }: RequestContext, what: string, field?: string): void {
  if (caller.kind !== "session") throw escalation(`A token cannot ${what}. A person can, in the browser.`, field);
}

export function refuseGainsToTokens(context: RequestContext, effects: readonly TokenEffect[]): void {
  if (effects.some(({ gains }) => gains.length > 0))
    refuseToTokens(context, "make a change by which a token gains access");
}
