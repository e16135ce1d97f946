import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { AUTHZ_DIR } from "@/lib/catalog/layout";
import { loadCatalog } from "@/lib/catalog/load";
import { ASKED_IN_HANDLERS } from "@/lib/catalog/management";
import { formatProblems } from "@/lib/catalog/problems";
import type { Catalog } from "@/lib/catalog/types";
import { compare, type Difference } from "@/lib/catalog-changes/plan/compare";
import { copyFromGit } from "@/lib/catalog-changes/plan/git-ref";
import { outsideOperationsOf } from "@/lib/catalog-changes/plan/outside-operations";
import { readSnapshot, SNAPSHOT_FILE, snapshotFile, snapshotLine } from "@/lib/catalog-changes/plan/snapshot";
import type { Operation, Side } from "@/lib/catalog-changes/plan/types";
import { AppError } from "@/lib/errors/app-error";
import { SHIPPED_CONFIG_DIR } from "@/lib/files/package-root";
import { SAMPLE_HANDLER_CHECKS } from "@/lib/sample/handler-checks";
import { builtInOperations } from "@/lib/server/built-in-operations";
import { readConfiguration, readSafeConfiguration } from "@/lib/server/configuration";
import type { Settings } from "@/lib/server/settings";

export interface OldFolder {
  readonly dir: string;
  readonly label: string;
}

/** A folder that holds a catalog wins over a git ref of the same name. */
export function findOldFolder(from: string, configDir: string, scratch: string): OldFolder {
  if (from.trim() !== "" && existsSync(join(from, AUTHZ_DIR))) return { dir: resolve(from), label: resolve(from) };
  const dir = join(scratch, "from");
  return { dir, label: `${from} (${copyFromGit(configDir, from, dir).slice(0, 12)})` };
}

const sideOf = (catalog: Catalog, builtIn: readonly Operation[]): Side => ({
  catalog,
  operations: [...builtIn, ...outsideOperationsOf(catalog)],
});

/** A setting is no part of a catalog change, so a snapshot is read as it would be with the sample API switched off. */
function underSettings(settings: Settings): (operation: Operation) => Operation | [] {
  if (settings.sampleApi) return (operation) => operation;
  const served = (sampleApi: boolean): Map<string, Operation> =>
    new Map(
      builtInOperations(readConfiguration({ ...settings, configDir: SHIPPED_CONFIG_DIR, sampleApi })).map(
        (operation) => [operation.name, operation],
      ),
    );
  const [on, off] = [served(true), served(false)];
  return (operation) => {
    const [withSample, without] = [on.get(operation.name), off.get(operation.name)];
    if (!withSample) return operation;
    return !without || snapshotLine(withSample) === snapshotLine(operation) ? (without ?? []) : operation;
  };
}

function readOldSide(settings: Settings, old: OldFolder, snapshot: readonly Operation[] | undefined): Side {
  const live = snapshot ? undefined : readConfiguration({ ...settings, configDir: old.dir });
  const operations = live ? builtInOperations(live) : (snapshot ?? []);
  const { catalog, problems } = live ?? loadCatalog(old.dir, { operations, defaultsDir: SHIPPED_CONFIG_DIR });
  const unsafe = problems.filter((problem) => problem.unsafe);
  if (unsafe.length === 0) return sideOf(catalog, operations);
  throw new AppError(
    "bad_setup",
    `The catalog at ${old.label} does not load, so no server ran it. Give --from the one that is deployed.\n\n${formatProblems(unsafe)}`,
  );
}

/** The new side is what a server would serve now. The old one's built-in operations come from its snapshot. */
export function compareFolders(settings: Settings, old: OldFolder): { difference: Difference; notes: string[] } {
  const configuration = readSafeConfiguration(settings);
  const builtIn = builtInOperations(configuration);
  const asServed = underSettings(settings);
  const snapshotIn = (dir: string): Operation[] | undefined => readSnapshot(dir)?.flatMap(asServed);
  const [oldSnapshot, newSnapshot] = [snapshotIn(old.dir), snapshotIn(settings.configDir)];

  const notes: string[] = [];
  if (!oldSnapshot) {
    notes.push(
      `The old side has no ${SNAPSHOT_FILE}, so its built-in operations are taken to be this program's, and a change to them does not show. "catalog docs" writes that file.`,
    );
  }
  if (newSnapshot && snapshotFile(newSnapshot).text !== snapshotFile(builtIn).text)
    notes.push(`${SNAPSHOT_FILE} is stale, which will mislead the next plan. Run "catalog docs".`);
  if (configuration.problems.length > 0) notes.push('The new catalog has errors. "catalog validate" lists them.');

  const { asked, askedAsPrivate } =
    settings.sampleApi && configuration.catalog.site.sampleApi
      ? SAMPLE_HANDLER_CHECKS
      : { asked: [], askedAsPrivate: [] };
  const handlers = { asked: [...ASKED_IN_HANDLERS, ...asked], askedAsPrivate };
  return {
    difference: compare(readOldSide(settings, old, oldSnapshot), sideOf(configuration.catalog, builtIn), handlers),
    notes,
  };
}
