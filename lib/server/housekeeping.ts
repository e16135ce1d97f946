import { pruneChanges } from "@/lib/db/change-log";
import type { OpenDatabase } from "@/lib/db/database";
import { mergeTally } from "@/lib/db/token-tally";
import { forgetOldSalts } from "@/lib/tokens/retry";

const EVERY_MS = 60_000;
const ROUNDS_A_VACUUM = 60;
const KEEP_CHANGES_SECONDS = 600;

/** Once a minute, removes what is no longer needed. Returns the way to stop. */
export function startHousekeeping(
  { db, vacuum }: OpenDatabase,
  clock: () => Date,
  onFailure: (error: unknown) => void,
): () => void {
  let round = 0;
  const timer = setInterval(() => {
    pruneChanges(db, KEEP_CHANGES_SECONDS).catch(onFailure);
    mergeTally(db, clock()).catch(onFailure);
    forgetOldSalts(db, clock()).catch(onFailure);
    if (round++ % ROUNDS_A_VACUUM === 0) vacuum?.().catch(onFailure);
  }, EVERY_MS).unref();
  return () => clearInterval(timer);
}
