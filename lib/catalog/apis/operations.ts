import type { Catalog } from "@/lib/catalog/types";
import type { NamedOperation, OutsideApi, OutsideOperation } from "./types";

/** The operations of every outside API that need a permission. */
export const outsideOperations = ({ apis }: Pick<Catalog, "apis">): OutsideOperation[] =>
  [...apis.values()].flatMap((api) => api.operations.filter((operation) => !operation.skip));

const indexes = new WeakMap<OutsideApi, ReadonlyMap<string, NamedOperation>>();

export function namedOperation(api: OutsideApi, kind: string, name: string): NamedOperation | undefined {
  let index = indexes.get(api);
  if (!index) {
    const named = api.operations.filter((operation) => operation.form === "named");
    index = new Map(named.map((operation) => [`${operation.kind} ${operation.ownName}`, operation]));
    indexes.set(api, index);
  }
  const operation = index.get(`${kind} ${name}`);
  return operation?.kind === kind ? operation : undefined;
}
