import { operationsOf } from "@/lib/api/operations";
import type { Services } from "@/lib/api/services";
import type { BoundaryType } from "@/lib/catalog/types";

export interface OperationView {
  /** An HTTP method; in GraphQL, `query`, `mutation`, `type` or `field`. */
  readonly method: string;
  /** `/api/v4`, `/api/v1` or `graphql`. */
  readonly base: string;
  /** In GraphQL, a name. */
  readonly path: string;
  readonly summary: string;
  readonly boundaries: readonly BoundaryType[];
  /** The titles of other permissions that it needs too. */
  readonly alsoNeeds: readonly string[];
}

export interface ShownOperation {
  readonly permissions: readonly string[];
  readonly view: OperationView;
}

/** The operations of both APIs that need a permission, REST first. */
export function shownOperations({
  routes,
  graphqlOperations,
}: Pick<Services, "routes" | "graphqlOperations">): ShownOperation[] {
  return [
    ...operationsOf(routes).map(({ route: { method, base, path, summary }, permissions, boundaryTypes }) => ({
      permissions,
      view: { method, base, path, summary, boundaries: boundaryTypes, alsoNeeds: [] },
    })),
    ...graphqlOperations.map(({ kind, name, summary, permissions, boundaryTypes }) => ({
      permissions,
      view: {
        method: kind,
        base: "graphql",
        path: name,
        summary: summary.replace(/\.$/, ""),
        boundaries: boundaryTypes,
        alsoNeeds: [],
      },
    })),
  ];
}
