import { pruneChanges } from "./change-log";
import type { Database } from "./database";
import { mergeTally } from "./token-tally";

const EVERY_MS = 60_000;
const KEEP_CHANGES_SECONDS = 600;

/** Keeps short the tables that triggers append to. Returns the way to stop. */
export function startHousekeeping(db: Database, clock: () => Date, onFailure: (error: unknown) => void): () => void {
  const timer = setInterval(() => {
    pruneChanges(db, KEEP_CHANGES_SECONDS).catch(onFailure);
    mergeTally(db, clock()).catch(onFailure);
  }, EVERY_MS).unref();
  return () => clearInterval(timer);
}
