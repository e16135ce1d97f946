import { API_NAME } from "@/lib/catalog/apis/read-apis";
import { EXCLUDES } from "@/lib/catalog/apis/read-operation";
import { API_SHAPE, OPERATION_SHAPE } from "@/lib/catalog/apis/shape";
import { APIS_DIR, MIGRATIONS_DIR } from "@/lib/catalog/layout";
import { MIGRATION_SHAPE } from "@/lib/catalog/migrations";
import { SITE_FILE, SITE_SHAPE } from "@/lib/catalog/site";
import { type FileFormat, type JsonSchema, objectSchema } from "./json-schema";

const oneSetOf = (...sets: string[][]): JsonSchema => ({ anyOf: sets.map((required) => ({ required })) });
const BOUNDARY_BY = "Whether the URL names a place by its path, its id or its external id.";

const operation = (): JsonSchema => ({
  ...objectSchema(OPERATION_SHAPE, {
    method: "With path, for a REST operation.",
    path: {
      pattern: "^/",
      description: "Such as /orgs/{org}/files/{file*}, where {name*} takes one or more segments.",
    },
    query: "Query parameters that must have these values.",
    encoded_slashes: "The path parameters that may hold %2F.",
    kind: "With name, for an operation that the service names when it asks: mutation, for example.",
    name: "The operation's own name.",
    summary: "What it does, starting with a verb. The wizard and the reference show it.",
    permissions: "Raw permissions. All are needed.",
    boundary_type: "What it acts on. Only a named operation may list several.",
    boundary_param: "The path parameter that names the project or group.",
    boundary_template: 'Several path parameters that name it together: "{org}/{repo}".',
    boundary_query: "The query parameter that names it.",
    boundary_by: BOUNDARY_BY,
    boundaries: "Several boundaries. The first that the request names decides: project, group, user, instance.",
    each_row: "A list whose rows are each their own boundary.",
    skip: "It needs no permission.",
  }),
  allOf: [
    oneSetOf(["method", "path"], ["kind", "name"]),
    oneSetOf(["skip"], ...["boundary_type", "boundaries", "each_row"].map((key) => ["permissions", key])),
  ],
  dependencies: Object.fromEntries(
    EXCLUDES.map(([key, others]) => [key, { properties: Object.fromEntries(others.map((other) => [other, false])) }]),
  ),
});

const api = (): JsonSchema =>
  objectSchema(API_SHAPE, {
    name: {
      pattern: API_NAME.source,
      description: "The same as the file's name, or as its folder's when the API has several files.",
    },
    title: "What people call it.",
    description: "What it is for.",
    base_path: "Put before each path in this file.",
    boundary_by: `${BOUNDARY_BY} The default for this file.`,
    challenge: "The scheme that forward auth offers on a 401. By default, bearer.",
    operations: { items: operation(), description: "What is not listed is denied." },
  });

const site = (): JsonSchema => ({
  ...objectSchema(SITE_SHAPE, {
    sample_api: "Whether the sample API is served.",
    management: "Who defines the permissions of this server's own routes: the installed package, or this folder.",
    words: "Your own words for a group and a project.",
  }),
  type: ["object", "null"] as never,
});

const migration = (): JsonSchema =>
  objectSchema(MIGRATION_SHAPE, {
    from: "The assignable permission that tokens, approvals and rules hold.",
    to: "What they are to hold instead. Together, these must grant exactly the same.",
    reversed: "The server puts the old name back.",
  });

export const otherFormats = (): FileFormat[] => [
  { name: "api", title: "Outside API", globs: [`${APIS_DIR}/**/*.yml`], schema: api() },
  {
    name: "migration",
    title: "Rename of an assignable permission",
    globs: [`${MIGRATIONS_DIR}/**/*.yml`],
    schema: migration(),
  },
  { name: "site", title: "Site", globs: [SITE_FILE], schema: site() },
];
