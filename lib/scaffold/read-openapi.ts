import { HTTP_METHODS } from "@/lib/catalog/apis/types";
import { AppError } from "@/lib/errors/app-error";
import type { Guesses } from "./guesses";
import { isMapping, type Located, type Mapping, References } from "./references";

/** One operation, as the description has it. */
export interface Endpoint {
  readonly method: string;
  readonly basePath: string;
  readonly path: string;
  readonly summary: string;
  readonly operationId: string;
  readonly tag: string;
  /** The description says that it needs no credentials. */
  readonly open: boolean;
  /** Only its path is known, so it must be guarded as strictly as anything. */
  readonly unread: boolean;
  /** Path parameters that are numbers or UUIDs. */
  readonly idParams: readonly string[];
  /** Path parameters that may hold slashes. */
  readonly longParams: readonly string[];
}

export interface Description {
  readonly title: string;
  readonly endpoints: readonly Endpoint[];
}

const MAX_TEXT_CHARACTERS = 160;

const listOf = (value: unknown): unknown[] => (Array.isArray(value) ? value : []);

/** One line, with nothing in it that could steer a terminal. */
export function lineOf(value: unknown): string {
  const text = typeof value === "string" || typeof value === "number" ? String(value) : "";
  const line = text.replace(/[\s\p{Cc}\p{Cf}\p{Cs}]+/gu, " ").trim();
  return line.length > MAX_TEXT_CHARACTERS ? `${line.slice(0, MAX_TEXT_CHARACTERS).toWellFormed()}…` : line;
}

const asBasePath = (path: string): string => `/${path}`.replace(/\/+/g, "/").replace(/^\/\.(?=\/|$)|\/$/g, "");

function basePathOf(server: unknown): string {
  if (!isMapping(server)) return "";
  const variables = isMapping(server.variables) ? server.variables : {};
  const url = lineOf(server.url).replace(/\{([^{}]+)\}/g, (whole, name: string) => {
    const variable = variables[name];
    return isMapping(variable) && variable.default !== undefined ? lineOf(variable.default) : whole;
  });
  // People also write api.example.com/v1, localhost:8080 and {{baseUrl}}/v1.
  return asBasePath(url.replace(/[?#].*/, "").replace(/^([^/]*\/\/[^/]*|(?!\.\/)[^/]*[.:{][^/]*|localhost)/, ""));
}

function pathParameters(references: References, ...holders: Located[]): Mapping[] {
  const all = holders.flatMap(({ value, file }) =>
    listOf(value.parameters).flatMap((each) => references.follow(each, file) ?? []),
  );
  return all
    .filter(({ value }) => value.in === "path")
    .map(({ value, file }) => ({ ...references.follow(value.schema, file)?.value, ...value }));
}

const isId = ({ type, format }: Mapping): boolean => [type].flat().includes("integer") || format === "uuid";
const needsNothing = (security: unknown): boolean =>
  Array.isArray(security) &&
  (security.length === 0 || security.some((each) => isMapping(each) && Object.keys(each).length === 0));

function checkVersion(file: string, document: unknown): Mapping {
  const refuse = (why: string): AppError => new AppError("bad_parameter", `${file} ${why}`);
  const version = isMapping(document) ? lineOf(document.openapi ?? document.swagger ?? document.swaggerVersion) : "";
  if (!isMapping(document) || !version)
    throw refuse('is no OpenAPI description: it has neither "openapi" nor "swagger" at its top.');
  if (!/^[23](\.|$)/.test(version)) throw refuse(`has version ${version}. Convert it to OpenAPI 3 or Swagger 2.`);
  return document;
}

export function readOpenApi(file: string, content: unknown, guesses: Guesses): Description {
  const document = checkVersion(file, content);
  const references = new References(file, document);
  const paths = references.follow(document.paths, file);
  const bases = [...new Set(listOf(document.servers).map(basePathOf))];
  const base = bases[0] ?? asBasePath(lineOf(document.basePath));
  if (base || bases.length > 1) guesses.add("base_path", base || "/");
  for (const other of bases.slice(1)) guesses.add("base_path", `not used: ${other || "/"}`);

  const endpoints = Object.entries(paths?.value ?? {}).flatMap(([path, entry]): Endpoint[] => {
    if (path.startsWith("x-") || entry === null) return [];
    const item = references.follow(entry, paths?.file ?? file);
    // Leaving out what cannot be read would let a path with a parameter in that position decide it.
    const methods = HTTP_METHODS.filter((method) => !item || Object.hasOwn(item.value, method.toLowerCase()));
    for (const method of ["trace", "query", "additionalOperations", "x-amazon-apigateway-any-method"])
      if (item?.value[method]) guesses.add("left_out", `${method} ${path}: that method cannot be declared`);
    return methods.map((method) => {
      const operation = item && references.follow(item.value[method.toLowerCase()] ?? {}, item.file);
      const { summary, description, operationId, tags, security = document.security, servers } = operation?.value ?? {};
      const [server] = [...listOf(servers), ...listOf(item?.value.servers)];
      const parameters = item && operation ? pathParameters(references, item, operation) : [];
      const named = (test: (each: Mapping) => unknown): string[] =>
        parameters.filter(test).map(({ name }) => lineOf(name));
      return {
        method,
        basePath: server ? basePathOf(server) : base,
        path,
        summary: lineOf(summary) || lineOf(lineOf(description).split(/(?<=\.) /)[0]),
        operationId: lineOf(operationId),
        tag: lineOf(listOf(tags)[0]),
        open: operation !== undefined && needsNothing(security),
        unread: !operation,
        idParams: named(isId),
        longParams: named((each) => each["x-multi-segment"]),
      };
    });
  });
  if (endpoints.length === 0) throw new AppError("bad_parameter", `${file} has no operations under "paths".`);
  return { title: isMapping(document.info) ? lineOf(document.info.title) : "", endpoints };
}
