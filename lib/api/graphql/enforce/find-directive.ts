import type { GraphQLObjectType } from "graphql";
import type { Directive } from "@/lib/api/graphql/define/directive";
import { directiveOf } from "@/lib/api/graphql/define/marks";
import { returnTypeOf, type SchemaField } from "./unwrap";

export interface FoundDirective {
  readonly directive: Directive;
  readonly on: "field" | "implementing type" | "return type" | "owner type";
}

/** The first directive that applies to a field of `parent`. A field that an interface declares is the interface's. */
export function findDirective(parent: GraphQLObjectType, field: SchemaField): FoundDirective | undefined {
  const declaring = parent.getInterfaces().find((each) => field.name in each.getFields());
  const candidates = [
    ["field", directiveOf(field) ?? directiveOf(declaring?.getFields()[field.name])],
    ["implementing type", declaring && directiveOf(parent)],
    ["return type", directiveOf(returnTypeOf(field))],
    ["owner type", directiveOf(declaring ?? parent)],
  ] as const;
  for (const [on, directive] of candidates) if (directive) return { on, directive };
  return undefined;
}
