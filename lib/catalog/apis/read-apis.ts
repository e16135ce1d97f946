import { groupBy } from "@/lib/catalog/group-by";
import { APIS_DIR, AUTHZ_DIR, RAW_DIR } from "@/lib/catalog/layout";
import { nearMiss } from "@/lib/catalog/near-miss";
import type { ProblemLog } from "@/lib/catalog/problems";
import { readFields } from "@/lib/catalog/read-fields";
import { holdsYaml, isMetadata, readFolder, type Source, type SourceFile } from "@/lib/catalog/source";
import { titleize } from "@/lib/catalog/titleize";
import type { Catalog } from "@/lib/catalog/types";
import { ambiguousPairs } from "./ambiguity";
import { readOperation } from "./read-operation";
import { API_SHAPE } from "./shape";
import type { OutsideApi, OutsideOperation } from "./types";

export const API_NAME = /^[a-z][a-z0-9]*([_-][a-z0-9]+)*$/;

/** Every name that a file gave, valid or not. */
interface Names {
  readonly raw: ReadonlySet<string>;
  readonly bundles: ReadonlySet<string>;
}

function checkPermissions(log: ProblemLog, file: string, operations: readonly OutsideOperation[], known: Names): void {
  const uses = operations.flatMap(({ name, permissions }) => permissions.map((permission) => ({ name, permission })));
  for (const [permission, [first, ...others]] of groupBy(uses, (use) => use.permission)) {
    if (known.raw.has(permission)) continue;
    const meant = nearMiss(permission, [...known.raw]);
    log.tolerated(
      file,
      `The raw permission "${permission}" is not defined, so every call is denied to ${first?.name}${others.length > 0 ? ` and ${others.length} more` : ""}.`,
      known.bundles.has(permission)
        ? "That is an assignable permission: name one of the raw permissions that it holds."
        : `Correct the name${meant ? ` (${meant}?)` : ""}, or define it in ${RAW_DIR}/<resource>/<action>.yml.`,
    );
  }
}

function readApi(log: ProblemLog, name: string, files: readonly SourceFile[], known: Names): OutsideApi {
  const fileOf = new Map<OutsideOperation, string>();
  const parts = files.map((file) => {
    const fields = readFields(log, file, API_SHAPE, "unsafe");
    if (!API_NAME.test(name))
      log.unsafe(
        file.path,
        `"${name}" is not a valid name.`,
        "Use lower-case letters, digits, - and _, as in my-shop.",
      );
    else if (fields.name !== undefined && fields.name !== name)
      log.unsafe(
        file.path,
        `The name "${fields.name}" does not match the path.`,
        `Set "name: ${name}", or move the file.`,
      );
    const basePath = fields.base_path?.replace(/^\/*/, "/").replace(/\/+$/, "") ?? "";
    const settings = { api: name, basePath, defaultBy: fields.boundary_by };
    const operations = (fields.operations ?? []).flatMap((entry, i) =>
      readOperation(log, file, entry, i + 1, settings),
    );
    for (const operation of operations) fileOf.set(operation, file.path);
    checkPermissions(log, file.path, operations, known);
    return fields;
  });
  const operations = [...fileOf.keys()];
  for (const [earlier, later] of ambiguousPairs(operations))
    log.unsafe(
      fileOf.get(later) ?? APIS_DIR,
      earlier.name === later.name
        ? `"${later.name}" is declared twice.`
        : `"${later.name}" and "${earlier.name}" are ambiguous: one request could be either.`,
      "Keep one of the two, or tell them apart by a literal segment or a query condition.",
    );
  return {
    name,
    title: parts.find((part) => part.title)?.title ?? titleize(name),
    description: parts.find((part) => part.description)?.description ?? "",
    challenge: parts.find((part) => part.challenge)?.challenge ?? "bearer",
    operations,
  };
}

/** Each API is `apis/<name>.yml`, or any files in `apis/<name>/`. */
export function readApis(source: Source, known: Names): Catalog["apis"] {
  if (holdsYaml(source, `${AUTHZ_DIR}/${APIS_DIR}`))
    source.log.tolerated(`${AUTHZ_DIR}/${APIS_DIR}`, "It is not read here.", `Move it beside ${AUTHZ_DIR}/.`);
  const files = readFolder(source, APIS_DIR).filter((file) => !isMetadata(file));
  const byApi = groupBy(files, (file) => file.folders[0] ?? file.stem);
  return new Map([...byApi].map(([name, own]) => [name, readApi(source.log, name, own, known)]));
}
