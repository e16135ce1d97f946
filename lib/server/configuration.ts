import { operationsOf } from "@/lib/api/operations";
import type { Route } from "@/lib/api/route";
import { managementRoutes } from "@/lib/api/routes";
import { loadCatalog } from "@/lib/catalog/load";
import { formatProblems } from "@/lib/catalog/problems";
import type { Catalog, CatalogProblem } from "@/lib/catalog/types";
import { AppError } from "@/lib/errors/app-error";
import { SHIPPED_CONFIG_DIR } from "@/lib/files/package-root";
import { sampleRoutes } from "@/lib/sample/routes";
import type { Settings } from "./settings";

export interface Configuration {
  readonly routes: readonly Route[];
  readonly catalog: Catalog;
  readonly problems: readonly CatalogProblem[];
}

/** The routes to serve, and the catalog checked against them. */
export function readConfiguration({ configDir, sampleApi }: Settings): Configuration {
  const routes = sampleApi ? [...managementRoutes, ...sampleRoutes] : managementRoutes;
  return { routes, ...loadCatalog(configDir, { operations: operationsOf(routes), defaultsDir: SHIPPED_CONFIG_DIR }) };
}

export function readSafeConfiguration(settings: Settings): Configuration {
  const configuration = readConfiguration(settings);
  if (configuration.problems.some((problem) => problem.unsafe)) {
    throw new AppError(
      "bad_setup",
      `The catalog in ${settings.configDir} is not safe to use.\n\n${formatProblems(configuration.problems)}`,
    );
  }
  return configuration;
}
