import { closeSync, openSync } from "node:fs";
import { join } from "node:path";
// Held at 1.4: 1.6 crashes Node 20 when it loads.
import { tryLock } from "fs-native-extensions";
import { AppError } from "@/lib/errors/app-error";

/**
 * PGlite takes no lock, and a second process on its folder loses writes silently.
 * This lock is the kernel's, so it ends with the process, however that ends. Returns the release.
 */
export function lockFolder(folder: string): () => void {
  const fd = openSync(join(folder, "lock"), "a+", 0o600);
  if (tryLock(fd)) return () => closeSync(fd);
  closeSync(fd);
  throw new AppError(
    "bad_setup",
    `The embedded database in ${folder} is in use by another Scopewright process, most likely the server. ` +
      "Stop it and run this again, or set DATABASE_URL to a PostgreSQL server, which many processes can share.",
  );
}
