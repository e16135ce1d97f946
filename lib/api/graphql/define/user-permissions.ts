import { GraphQLObjectType } from "graphql";
import type { Boundary } from "@/lib/policy/types";
import { type Field, flag } from "./fields";
import { marked } from "./marks";

/** A `userPermissions` field: for each name, whether this caller, with this token, has the raw permission. */
export function userPermissions<Source>(
  name: string,
  permissions: Readonly<Record<string, string>>,
  boundaryOf: (source: Source) => Boundary,
): Field<Source> {
  const fields = Object.entries(permissions).map(([key, permission]) => [
    key,
    flag((boundary: Boundary, { check }) => check([permission], boundary).allowed),
  ]);
  return {
    type: new GraphQLObjectType({
      name,
      description: "What the caller may do here.",
      extensions: marked({ role: "permission_metadata" }),
      fields: Object.fromEntries(fields),
    }),
    resolve: boundaryOf,
  };
}
