import { type Api, createApi } from "@/lib/api/app";
import { logFault } from "@/lib/api/errors";
import type { Services } from "@/lib/api/services";
import { followWords } from "@/lib/catalog/current-words";
import type { OpenDatabase } from "@/lib/db/database";
import { openDatabase } from "@/lib/db/open";
import { openSessions } from "@/lib/directory/sessions";
import { addSamples } from "@/lib/sample/add-samples";
import { AccessReader } from "@/lib/tokens/access-reader";
import { UseRecorder } from "@/lib/tokens/record-use";
import { DecisionLog } from "@/lib/usage/decision-log";
import { CatalogNode } from "./catalog-node";
import { type Configuration, readSafeConfiguration } from "./configuration";
import { startHousekeeping } from "./housekeeping";
import { createLog } from "./log";
import type { Settings } from "./settings";

export interface Runtime {
  readonly api: Api;
  readonly database: OpenDatabase;
  /** Those of the catalog in use at this moment. Work that outlives a request keeps `current` instead. */
  readonly services: Services;
  readonly current: () => Services;
  /** Reloads the catalog. Later requests see the new one; those under way finish on their own. The routes stay. */
  readonly node: CatalogNode;
  /** Begins the work that goes on between requests. */
  start(): void;
  close(): Promise<void>;
}

export async function assembleRuntime(
  settings: Settings,
  configuration: Configuration,
  database: OpenDatabase,
  clock: () => Date,
): Promise<Runtime> {
  const { db } = database;
  const { routes, graphqlOperations, problems } = configuration;
  const log = createLog(settings.logLevel);
  if (problems.length > 0) {
    log.warn(
      `The catalog has ${problems.length} problems, none of which widens access. "scopewright catalog validate" lists them.`,
    );
  }
  const decisions = new DecisionLog({
    db,
    clock,
    keptDays: settings.usageDays,
    onFailure: (error) => logFault(error, log, "saving decision counts"),
    onDropped: (count) => log.warn(`${count} decisions went uncounted, because the counts could not be saved in time.`),
  });
  const access = new AccessReader(db);
  const uses = new UseRecorder(db, (error) => logFault(error, log, "saving last uses"));
  const sessions = await openSessions(db, {
    secret: settings.sessionSecret,
    publicUrl: settings.publicUrl,
    oidc: settings.oidc,
  });
  // Whatever is derived from the config folder is made in here, so that a reload replaces it all at once.
  const servicesFor = ({ catalog, problems }: Pick<Configuration, "catalog" | "problems">): Services => ({
    db,
    catalog,
    problems,
    underWay: { requests: 0 },
    node,
    assertCatalogCurrent: () => node.lease.assertCovers(catalog),
    routes,
    graphqlOperations,
    settings,
    access,
    uses,
    decisions,
    log,
    clock,
    sessions,
    addSamples:
      settings.sampleApi && catalog.site.sampleApi
        ? (tx, admin, actor) => addSamples(tx, catalog, admin, actor)
        : undefined,
  });
  const current = (): Services => services;
  const node: CatalogNode = new CatalogNode({
    settings,
    current,
    swap(next) {
      services = servicesFor(next);
    },
  });
  let services = servicesFor(configuration);
  let stopHousekeeping: (() => void) | undefined;
  followWords(() => services.catalog.site.words);
  return {
    api: createApi(current),
    database,
    get services() {
      return services;
    },
    current,
    node,
    start() {
      node.start();
      decisions.start();
      stopHousekeeping = startHousekeeping(database, clock, (error) => logFault(error, log, "housekeeping"));
    },
    async close() {
      stopHousekeeping?.();
      await Promise.all([node.stop(), uses.close(), decisions.close()]);
      await database.close();
    },
  };
}

/** The catalog comes first, so that an unsafe one stops the start before the database is touched. */
export async function openRuntime(settings: Settings): Promise<Runtime> {
  const configuration = readSafeConfiguration(settings);
  const database = await openDatabase(settings, { serving: true });
  const runtime = await assembleRuntime(settings, configuration, database, () => new Date());
  await runtime.node.join().catch(async (error: unknown) => {
    await runtime.close();
    throw error;
  });
  runtime.start();
  return runtime;
}
