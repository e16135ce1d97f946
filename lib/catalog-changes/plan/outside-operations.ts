import { PLACEHOLDER } from "@/lib/catalog/apis/template";
import type { OutsideOperation, RestOperation } from "@/lib/catalog/apis/types";
import type { Catalog } from "@/lib/catalog/types";
import type { Operation } from "./types";

/** Parameters go by their position, so that renaming one is no change. */
function readsOf({ template, boundaries, eachRow, encodedSlashes }: RestOperation): Record<string, string> {
  const position = (name: string): string => {
    const index = template.parts.findIndex((part) => part.param === name);
    return `{segment ${index + 1}${template.parts[index]?.many ? "*" : ""}}`;
  };
  const reads: Record<string, string> = { "encoded slashes": encodedSlashes.map(position).sort().join(" ") || "none" };
  for (const source of boundaries) {
    if (!("from" in source)) continue;
    const { from } = source;
    const where =
      "query" in from ? `?${from.query}` : from.template.replace(PLACEHOLDER, (_, name: string) => position(name));
    reads[source.type] = `the ${source.by} in ${where}`;
  }
  if (eachRow) reads[eachRow.type] = `the ${eachRow.by} of each row`;
  return reads;
}

function planned(operation: OutsideOperation): Operation {
  const { api, name, permissions, boundaryTypes, skip } = operation;
  const common = { api, name, permissions, boundaryTypes, skip: skip?.callers };
  if (operation.form === "named")
    return { ...common, reads: { rows: operation.eachRow ? "one by one" : "as a whole" } };
  const { method, path, query } = operation;
  return { ...common, reads: readsOf(operation), route: { method, path, query } };
}

export const outsideOperationsOf = ({ apis }: Catalog): Operation[] =>
  [...apis.values()].flatMap((api) => api.operations.map(planned));
