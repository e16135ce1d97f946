import { operationsOf } from "@/lib/api/operations";
import type { Services } from "@/lib/api/services";
import { targetOf } from "@/lib/catalog/apis/read-operation";
import type { BoundaryType, Catalog } from "@/lib/catalog/types";
import { sayIn } from "@/lib/catalog/words";

/** Pages get hundreds of these, so what is empty is left out. */
export interface OperationView {
  /** An HTTP method; for an operation with a name, its kind, such as `mutation`. */
  readonly method: string;
  /** `/api/v4`, `/api/v1` or `graphql`; absent in an outside API. */
  readonly base?: string;
  /** Or a name. */
  readonly path: string;
  readonly summary?: string;
  readonly boundaries: readonly BoundaryType[];
  /** The titles of other permissions that it needs too. */
  readonly alsoNeeds?: readonly string[];
  /** The title of its API, if this server only decides it. */
  readonly outside?: string;
}

export interface ShownOperation {
  readonly permissions: readonly string[];
  readonly view: OperationView;
}

function decidedOnly({ apis }: Catalog): ShownOperation[] {
  return [...apis.values()].flatMap(({ title, operations }) =>
    operations.flatMap((operation) => {
      const { skip, permissions, summary, boundaryTypes: boundaries } = operation;
      const [method, path] =
        operation.form === "rest" ? [operation.method, targetOf(operation)] : [operation.kind, operation.ownName];
      return skip
        ? []
        : { permissions, view: { method, path, summary: summary || undefined, boundaries, outside: title } };
    }),
  );
}

/** The operations that need a permission: this server's REST and GraphQL ones, then those of outside APIs. */
export function shownOperations({
  catalog,
  routes,
  graphqlOperations,
}: Pick<Services, "catalog" | "routes" | "graphqlOperations">): ShownOperation[] {
  const said = (summary: string): string => sayIn(catalog.site.words, summary.replace(/\.$/, ""));
  return [
    ...operationsOf(routes).map(({ route: { method, base, path, summary }, permissions, boundaryTypes }) => ({
      permissions,
      view: { method, base, path, summary: said(summary), boundaries: boundaryTypes },
    })),
    ...graphqlOperations.map(({ kind, name, summary, permissions, boundaryTypes }) => ({
      permissions,
      view: { method: kind, base: "graphql", path: name, summary: said(summary), boundaries: boundaryTypes },
    })),
    ...decidedOnly(catalog),
  ];
}
