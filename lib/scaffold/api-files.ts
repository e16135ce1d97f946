import { shapeOf } from "@/lib/catalog/apis/template";
import { groupBy } from "@/lib/catalog/group-by";
import { APIS_DIR, MAX_FILE_BYTES } from "@/lib/catalog/layout";
import { type NewFile, toYaml, yamlFile } from "@/lib/catalog/new-files";
import type { Boundary } from "./boundaries";
import { type DraftOperation, rawName, routeKey } from "./draft";

// Well under the limit, so that there is room to edit.
const BYTES_A_FILE = MAX_FILE_BYTES / 2;

function boundaryKeys(boundary: Boundary | undefined): object {
  if (!boundary) return { boundary_type: "instance" };
  const { type, by, params } = boundary;
  const source =
    params.length > 1
      ? { boundary_template: params.map((name) => `{${name}}`).join("/") }
      : { boundary_param: params[0] };
  return { boundary_type: type, ...source, boundary_by: by };
}

/** Each spelling of a route once, with the permissions of all that share it. */
function entriesOf(operations: readonly DraftOperation[], basePath: string): object[] {
  return [...groupBy(operations, routeKey).values()].flatMap((alike) =>
    [...groupBy(alike, ({ template }) => shapeOf(template)).values()].flatMap((twins) =>
      twins.slice(0, 1).map((operation) => ({
        method: operation.method,
        path: operation.basePath.slice(basePath.length) + operation.path,
        query: twins.length === 1 && Object.keys(operation.query).length > 0 ? operation.query : undefined,
        summary: operation.summary.replace(/\.$/, "") || undefined,
        permissions: [...new Set(alike.map(rawName))],
        ...boundaryKeys(operation.boundary),
      })),
    ),
  );
}

export function apiFiles(name: string, title: string, operations: readonly DraftOperation[]): NewFile[] {
  const [basePath = "", ...others] = new Set(operations.map((operation) => operation.basePath));
  const shared = others.length === 0 ? basePath : "";
  const chunks: object[][] = [];
  let bytes = Infinity;
  for (const entry of entriesOf(operations, shared)) {
    const size = Buffer.byteLength(toYaml({ operations: [entry] }));
    if (bytes + size > BYTES_A_FILE) {
      chunks.push([]);
      bytes = 0;
    }
    bytes += size;
    chunks.at(-1)?.push(entry);
  }
  return chunks.map((chunk, i) =>
    yamlFile(`${APIS_DIR}/${name}${chunks.length > 1 ? `/part-${i + 1}` : ""}.yml`, {
      name,
      title: title || undefined,
      base_path: shared || undefined,
      operations: chunk,
    }),
  );
}
