import { createHash } from "node:crypto";
import { readdirSync, realpathSync, statSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Other folders beside these may be large, and are no part of the catalog. */
const FOLDERS = ["authz", "apis"];
const QUIET_MS = 500;
const MOST_WAITS = 20;

/** Changes whenever a file of the config folder is written, added, removed or replaced. */
export function folderStamp(root: string): string {
  const hash = createHash("sha256");
  const visited = new Set<string>();
  function visit(path: string): void {
    try {
      const stats = statSync(path, { bigint: true });
      hash.update(`${path}\0${stats.isDirectory() ? "" : `${stats.ino} ${stats.size} ${stats.ctimeNs}`}\0`);
      if (!stats.isDirectory() || visited.has(realpathSync.native(path))) return;
      visited.add(realpathSync.native(path));
      const names = readdirSync(path).filter((n) => path !== root || FOLDERS.includes(n) || /\.ya?ml$/i.test(n));
      for (const name of names.sort()) visit(join(path, name));
    } catch {
      // The loader reports what cannot be read.
      hash.update(`${path}\0unreadable\0`);
    }
  }
  visit(root);
  return hash.digest("hex");
}

/** Reads the folder once it has stood still, from a while before until the reading ends. Undefined if it never does. */
export async function readWhenSettled<T>(
  root: string,
  read: () => T,
  wait: () => Promise<void> = () => sleep(QUIET_MS),
): Promise<T | undefined> {
  for (let waits = 0; waits < MOST_WAITS; waits += 1) {
    const stamp = folderStamp(root);
    await wait();
    if (folderStamp(root) !== stamp) continue;
    const result = read();
    if (folderStamp(root) === stamp) return result;
  }
  return undefined;
}
