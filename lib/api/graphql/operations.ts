import { type GraphQLSchema, isInterfaceType } from "graphql";
import type { DeclaredOperation } from "@/lib/catalog/types";
import type { Directive } from "./define/directive";
import { directiveOf } from "./define/marks";
import { objectTypesOf } from "./enforce/guard";
import { planOf } from "./enforce/plan";
import type { SchemaField } from "./enforce/unwrap";

export interface GraphqlOperation extends DeclaredOperation {
  readonly kind: "query" | "mutation" | "type" | "field";
  /** `issue`, `createIssue`, `Issue`, `Project.runners` */
  readonly name: string;
  readonly summary: string;
}

export interface Declaration extends Pick<GraphqlOperation, "kind" | "name" | "summary"> {
  readonly directive: Directive;
  readonly field?: SchemaField;
}

/** Every query and mutation that needs a permission, and every type and other field with a directive of its own. */
export function declarationsOf(schema: GraphQLSchema): Declaration[] {
  const roots = { query: schema.getQueryType(), mutation: schema.getMutationType() };
  const atRoot = (["query", "mutation"] as const).flatMap((kind) => {
    const root = roots[kind];
    return Object.values(root?.getFields() ?? {}).flatMap((field) => {
      const plan = root && planOf(schema, root, field);
      if (!plan || !("directive" in plan)) return [];
      return { kind, name: field.name, summary: field.description ?? "", directive: plan.directive, field };
    });
  });
  const types = [
    ...objectTypesOf(schema).filter((type) => type !== roots.query && type !== roots.mutation),
    ...Object.values(schema.getTypeMap()).filter(isInterfaceType),
  ];
  const below = types.flatMap((type) =>
    [undefined, ...Object.values(type.getFields())].flatMap((field): Declaration | [] => {
      const directive = directiveOf(field ?? type);
      if (!directive) return [];
      const summary = (field ?? type).description ?? "";
      return field
        ? { kind: "field", name: `${type.name}.${field.name}`, summary, directive, field }
        : { kind: "type", name: type.name, summary, directive };
    }),
  );
  return [...atRoot, ...below];
}

export function graphqlOperationsOf(schema: GraphQLSchema): GraphqlOperation[] {
  return declarationsOf(schema).map(({ kind, name, summary, directive }) => ({
    kind,
    name,
    summary,
    permissions: directive[0].permissions,
    boundaryTypes: [...new Set(directive.map((scope) => scope.boundaryType))],
  }));
}

/** `GraphQL mutation createIssue` */
export const operationName = ({ kind, name }: Pick<GraphqlOperation, "kind" | "name">): string =>
  `GraphQL ${kind} ${name}`;
