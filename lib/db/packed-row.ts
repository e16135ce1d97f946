import { getTableColumns, type InferSelectModel } from "drizzle-orm";
import { toSnakeCase } from "drizzle-orm/casing";
import type { PgTable } from "drizzle-orm/pg-core";

/** Some columns of a table as a JSON array, which is far cheaper to build and to parse than an object. */
export interface Packing<Row> {
  /** As SQL names them. */
  readonly columns: readonly string[];
  pack(alias: string): string;
  unpack(values: readonly unknown[]): Row;
}

/** All of the table's columns, unless some are named. */
export function packing<T extends PgTable, Key extends keyof InferSelectModel<T> & string>(
  table: T,
  keys?: readonly Key[],
): Packing<Pick<InferSelectModel<T>, Key>> {
  const all = getTableColumns(table);
  const fields = (keys ?? Object.keys(all)).map((key) => ({ key, isTime: all[key]?.dataType === "date" }));
  const columns = fields.map(({ key }) => `"${toSnakeCase(key)}"`);
  // Rows copied from one blank share its shape, and hold their fields inline.
  const blank: Record<string, unknown> = JSON.parse(
    JSON.stringify(Object.fromEntries(fields.map(({ key }) => [key, null]))),
  );
  return {
    columns,
    pack: (alias) => `json_build_array(${columns.map((column) => `${alias}.${column}`).join(", ")})`,
    unpack(values) {
      const row = { ...blank };
      fields.forEach(({ key, isTime }, i) => {
        const value = values[i];
        row[key] = isTime && typeof value === "string" ? new Date(value) : value;
      });
      return row as Pick<InferSelectModel<T>, Key>;
    },
  };
}
