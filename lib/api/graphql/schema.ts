import {
  assertValidSchema,
  type GraphQLNamedType,
  GraphQLObjectType,
  GraphQLSchema,
  specifiedDirectives,
} from "graphql";
import { granularScopeDirective } from "./define/directive";
import type { Fields } from "./define/fields";
import { guardEveryField } from "./enforce/guard";

export interface SchemaPart {
  readonly queries?: Fields<unknown>;
  readonly mutations?: Fields<unknown>;
  /** Those that only an interface leads to. */
  readonly types?: readonly GraphQLNamedType[];
}

function rootType(name: string, parts: readonly (Fields<unknown> | undefined)[]): GraphQLObjectType | undefined {
  const fields = parts.flatMap((part) => Object.entries(part ?? {}));
  return fields.length > 0 ? new GraphQLObjectType({ name, fields: Object.fromEntries(fields) }) : undefined;
}

/** The one way to make a schema, and it is enforced. A later part's field replaces an earlier one's. */
export function assembleSchema(parts: readonly SchemaPart[]): GraphQLSchema {
  const schema = new GraphQLSchema({
    query: rootType(
      "Query",
      parts.map((part) => part.queries),
    ),
    mutation: rootType(
      "Mutation",
      parts.map((part) => part.mutations),
    ),
    types: parts.flatMap((part) => part.types ?? []),
    directives: [...specifiedDirectives, granularScopeDirective],
  });
  assertValidSchema(schema);
  guardEveryField(schema);
  return schema;
}
