import type { GraphQLSchema } from "graphql";
import { type GraphqlOperation, graphqlOperationsOf, operationName } from "@/lib/api/graphql/operations";
import { schemaProblems } from "@/lib/api/graphql/problems";
import { graphqlRoutes } from "@/lib/api/graphql/routes";
import { assembleSchema } from "@/lib/api/graphql/schema";
import { managementGraph } from "@/lib/api/graphql/tokens/graph";
import { operationsOf } from "@/lib/api/operations";
import type { Route } from "@/lib/api/route";
import { managementRoutes } from "@/lib/api/routes";
import { loadCatalog } from "@/lib/catalog/load";
import { formatProblems } from "@/lib/catalog/problems";
import { servesSampleApi } from "@/lib/catalog/site";
import type { Catalog, CatalogProblem } from "@/lib/catalog/types";
import { AppError } from "@/lib/errors/app-error";
import { SHIPPED_CONFIG_DIR } from "@/lib/files/package-root";
import { sampleGraph } from "@/lib/sample/graphql/graph";
import { sampleRoutes } from "@/lib/sample/routes";
import type { Settings } from "./settings";

export interface Configuration {
  readonly routes: readonly Route[];
  readonly schema: GraphQLSchema;
  readonly graphqlOperations: readonly GraphqlOperation[];
  readonly catalog: Catalog;
  readonly problems: readonly CatalogProblem[];
}

/** The routes and the GraphQL schema to serve, and the catalog checked against them. */
export function readConfiguration(settings: Settings): Configuration {
  const { configDir } = settings;
  const sampleApi = settings.sampleApi && servesSampleApi(configDir);
  const schema = assembleSchema(sampleApi ? [managementGraph, sampleGraph] : [managementGraph]);
  const routes = [...managementRoutes, ...graphqlRoutes(schema), ...(sampleApi ? sampleRoutes : [])];
  const graphqlOperations = graphqlOperationsOf(schema);
  const operations = [
    ...operationsOf(routes),
    ...graphqlOperations.map((operation) => ({ ...operation, name: operationName(operation) })),
  ];
  const { catalog, problems } = loadCatalog(configDir, { operations, defaultsDir: SHIPPED_CONFIG_DIR });
  return { routes, schema, graphqlOperations, catalog, problems: [...problems, ...schemaProblems(schema)] };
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
