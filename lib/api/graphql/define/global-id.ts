import { GraphQLID, GraphQLScalarType } from "graphql";
import type { Execution } from "@/lib/api/graphql/execution";
import { toId } from "@/lib/db/columns";
import { type Locator, marked } from "./marks";

export const globalId = (model: string, id: number | string): string => `gid://gitlab/${model}/${id}`;

/** Null unless the text is a global id of exactly this model. */
export function rowIdOf(model: string, text: string): number | null {
  const prefix = globalId(model, "");
  return text.startsWith(prefix) ? toId(text.slice(prefix.length)) : null;
}

/** The scalar for one model's ids. It takes any text: an id that names nothing is refused like an absent record. */
export function idScalar(model: string, locate?: Locator): GraphQLScalarType {
  return new GraphQLScalarType({
    ...GraphQLID.toConfig(),
    name: `${model.replaceAll("::", "")}ID`,
    description: `A global id such as ${globalId(model, 1)}.`,
    extensions: marked({ locate }),
  });
}

/**
 * An id from which a boundary can be found. It locates its own model only, so that one record's id never
 * authorizes another's. The decision and the resolver share one lookup.
 */
export function locatableId<T extends object>(
  model: string,
  find: (execution: Execution, id: number) => Promise<T | null>,
): { readonly type: GraphQLScalarType; readonly locate: Locator<T> } {
  const locate: Locator<T> = async (execution, text) => {
    const id = rowIdOf(model, text);
    if (id === null) return null;
    const findEach = (ids: readonly number[]) => Promise.all(ids.map((each) => find(execution, each)));
    return execution.loader(`locate ${model}`, findEach).load(id);
  };
  return { type: idScalar(model, locate), locate };
}
