import { defaultTypeResolver, type GraphQLResolveInfo, isAbstractType, isLeafType } from "graphql";
import { directiveOf } from "@/lib/api/graphql/define/marks";
import { undeclared } from "@/lib/api/graphql/errors";
import type { Execution } from "@/lib/api/graphql/execution";
import { assertApplies, authorize, authorizeEntry } from "./authorize";
import { boundaryOfRecord, isPlace } from "./find-boundary";
import { typeOperation } from "./operation-of";
import { returnsConnection, returnsMany, returnTypeOf, type SchemaField } from "./unwrap";

/**
 * Judges each record that a field returns on the record's own boundary, which need not be its parent's.
 * Without this, `__typename`, a cursor or the length of a list would tell of records whose fields are all denied.
 */
export async function checkRows(
  execution: Execution,
  field: SchemaField,
  value: unknown,
  info: GraphQLResolveInfo,
): Promise<void> {
  const declared = returnTypeOf(field);
  if (isLeafType(declared) || value === null || value === undefined) return;
  const rows: unknown[] = [returnsConnection(field) ? (value as { nodes: unknown }).nodes : value].flat(Infinity);
  for (const row of rows.filter((each) => each !== null && each !== undefined)) {
    const name = isAbstractType(declared)
      ? await (declared.resolveType ?? defaultTypeResolver)(row, execution, info, declared)
      : declared.name;
    const own = directiveOf(info.schema.getType(name ?? "") ?? undefined);
    const directive = own ?? directiveOf(declared);
    if (!directive) throw undeclared();
    const boundary = assertApplies(directive, boundaryOfRecord(directive, row), row, name ?? declared.name);
    // A single project or group is a way through to what is in it, as at an entry point.
    (isPlace(row) && !returnsMany(field) ? authorizeEntry : authorize)(
      execution,
      directive,
      boundary,
      typeOperation((own && name) || declared.name),
    );
  }
}
