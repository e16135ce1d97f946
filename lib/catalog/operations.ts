import type { Bundle } from "./bundles";
import { groupBy } from "./group-by";
import { BUNDLES_DIR, RAW_DIR } from "./layout";
import type { ProblemLog } from "./problems";
import type { RawPermissions } from "./raw-permissions";
import { BOUNDARY_TYPES, type DeclaredOperation } from "./types";

interface Permissions {
  readonly raw: RawPermissions;
  readonly bundles: readonly Bundle[];
  /** False when a bundle's file has a problem: it may be the one that was meant to hold a permission. */
  readonly bundlesIntact: boolean;
}

/** Reports operations that no new token could call: once a permission, however many operations need it. */
export function checkOperations(log: ProblemLog, operations: readonly DeclaredOperation[], known: Permissions): void {
  const offered = known.bundles.filter((bundle) => bundle.permission.offered);
  const holders = new Map(
    offered.flatMap((bundle) => bundle.permission.permissions.map((name) => [name, bundle] as const)),
  );
  const needs = operations.flatMap((operation) => operation.permissions.map((name) => ({ name, operation })));

  for (const [name, uses] of groupBy(needs, (need) => need.name)) {
    const needing = uses.map((use) => use.operation);
    const holder = holders.get(name);
    if (!known.raw.mentioned.has(name)) {
      log.tolerated(
        RAW_DIR,
        `The raw permission "${name}" is not defined, but is needed by ${summarize(needing)}.`,
        "Define it in <resource>/<action>.yml here, and add it to an assignable permission.",
      );
    } else if (holder) {
      checkBoundaries(log, holder, name, needing);
    } else if (known.bundlesIntact && known.raw.byName.has(name)) {
      log.tolerated(
        BUNDLES_DIR,
        `No offered assignable permission holds "${name}", which is needed by ${summarize(needing)}.`,
        'Add it to the "permissions" of one that is not deprecated.',
      );
    }
  }
}

function checkBoundaries(
  log: ProblemLog,
  holder: Bundle,
  name: string,
  operations: readonly DeclaredOperation[],
): void {
  const { boundaries } = holder.permission;
  // Empty only when the list was invalid, which is already reported.
  if (boundaries.length === 0) return;
  for (const type of BOUNDARY_TYPES.filter((each) => !boundaries.includes(each))) {
    const stranded = operations.filter((operation) => operation.boundaryTypes.includes(type));
    if (stranded.length === 0) continue;
    log.tolerated(
      holder.file,
      `"boundaries" lacks ${type}, where "${name}" is needed by ${summarize(stranded)}.`,
      `Add ${type} to "boundaries", or change the operation's boundary type.`,
    );
  }
}

function summarize(operations: readonly DeclaredOperation[]): string {
  const shown = operations.slice(0, 3).map((operation) => operation.name);
  const others = operations.length - shown.length;
  return shown.join(", ") + (others > 0 ? ` and ${others} more` : "");
}
