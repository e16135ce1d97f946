import type { GraphQLObjectType, GraphQLSchema } from "graphql";
import type { Directive } from "@/lib/api/graphql/define/directive";
import { directiveOf } from "@/lib/api/graphql/define/marks";
import { findDirective } from "./find-directive";
import { skipRuleOf } from "./skip-rules";
import { returnsMany, returnTypeOf, type SchemaField } from "./unwrap";

/** How one field is enforced. It depends on the schema alone. */
export type Plan =
  | { readonly kind: "skip" }
  | { readonly kind: "undeclared" }
  | {
      /** An `entry` needs only to reach its boundary. A `traversal` may leave the check to the rows it returns. */
      readonly kind: "check" | "mutation" | "entry" | "traversal";
      readonly directive: Directive;
      /** The parent's directive, where the return type's has displaced it. */
      readonly displaced?: Directive;
    };

export function planOf(schema: GraphQLSchema, parent: GraphQLObjectType, field: SchemaField): Plan {
  if (parent === schema.getMutationType()) {
    // Only its own counts: the permission to read what it returns must never let it run.
    const directive = directiveOf(field);
    return directive ? { kind: "mutation", directive } : { kind: "undeclared" };
  }
  const rule = skipRuleOf(parent, field);
  if (rule && rule !== "traversal") return { kind: "skip" };
  const returned = directiveOf(returnTypeOf(field));
  if (rule && returned) return { kind: "traversal", directive: returned, displaced: directiveOf(parent) };

  const found = findDirective(parent, field);
  if (!found) return { kind: "undeclared" };
  const { directive, on } = found;
  // `traversal` leaves enforcement to the fields below, so there must be such fields, on a single record.
  if (on === "field" && directive[0].traversal && returned && !returnsMany(field)) return { kind: "entry", directive };
  return { kind: "check", directive, displaced: on === "return type" ? directiveOf(parent) : undefined };
}
