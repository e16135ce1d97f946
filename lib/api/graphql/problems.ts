import { type GraphQLSchema, isAbstractType } from "graphql";
import type { CatalogProblem } from "@/lib/catalog/types";
import type { GranularScope } from "./define/directive";
import { directiveOf, marksOf } from "./define/marks";
import { argumentOf } from "./enforce/arguments";
import { isBoundaryMethod } from "./enforce/find-boundary";
import { findDirective } from "./enforce/find-directive";
import { objectTypesOf } from "./enforce/guard";
import { planOf } from "./enforce/plan";
import { returnTypeOf } from "./enforce/unwrap";
import { type Declaration, declarationsOf, operationName } from "./operations";

function undeclaredIn(schema: GraphQLSchema): string[] {
  return objectTypesOf(schema).flatMap((type) => {
    const root = (type === schema.getQueryType() && "query") || (type === schema.getMutationType() && "mutation");
    if (!root && !directiveOf(type) && !marksOf(type).role) return operationName({ kind: "type", name: type.name });
    return Object.values(type.getFields()).flatMap((field) => {
      const { kind } = planOf(schema, type, field);
      // The owner's permission says nothing of whether an interface's records may be counted.
      const borrowed = isAbstractType(returnTypeOf(field)) && findDirective(type, field)?.on === "owner type";
      if (kind !== "undeclared" && !borrowed) return [];
      return operationName(
        root ? { kind: root, name: field.name } : { kind: "field", name: `${type.name}.${field.name}` },
      );
    });
  });
}

function faultOf({ permissions, boundary, boundaryArgument, boundaryType }: GranularScope, { field }: Declaration) {
  if (permissions.length === 0) return "lists no permission";
  if (boundaryArgument) {
    if (!field || argumentOf(field, {}, boundaryArgument)) return undefined;
    return `names the argument "${boundaryArgument}", which it does not have`;
  }
  if (!boundary) return "has neither boundary nor boundaryArgument";
  if (!isBoundaryMethod(boundary)) return `has the invalid boundary method "${boundary}"`;
  const fits = boundary === "itself" ? ["project", "group"].includes(boundaryType) : boundary === boundaryType;
  return fits ? undefined : `has the boundary "${boundary}" but the boundary type ${boundaryType}`;
}

/** What is wrong with the schema's directives, whatever the catalog. Requests that meet one are denied. */
export function schemaProblems(schema: GraphQLSchema): CatalogProblem[] {
  const problem = (message: string, fix: string) => ({ file: "GraphQL schema", message, fix, unsafe: false });
  const undeclared = undeclaredIn(schema).map((name) =>
    problem(`${name} has no @granularScope directive.`, "Give it one with granularScope()."),
  );
  const faulty = declarationsOf(schema).flatMap((declaration) => {
    const fault = declaration.directive.map((scope) => faultOf(scope, declaration)).find(Boolean);
    if (!fault) return [];
    return problem(`The directive of ${operationName(declaration)} ${fault}.`, "Correct it; see docs/graphql.md.");
  });
  return [...undeclared, ...faulty];
}
