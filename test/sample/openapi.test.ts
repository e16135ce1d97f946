import { describe, expect, test } from "vitest";
import { z } from "zod";
import { openApiDocument } from "@/lib/api/openapi";
import { readConfiguration } from "@/lib/server/configuration";
import { readSettings } from "@/lib/server/settings";

const { catalog, routes } = readConfiguration(readSettings({}));
const text = JSON.stringify(openApiDocument(catalog, routes, "https://tokens.example.com"));
const document = JSON.parse(text);
const operations = Object.entries(document.paths).flatMap(([path, methods]) =>
  Object.entries(methods).map(([method, operation]) => ({ name: `${method.toUpperCase()} ${path}`, ...operation })),
);
const named = (name) => operations.find((operation) => operation.name === name.replace(" ", " /api/v4"));

describe("is a well-formed OpenAPI 3.1 document", () => {
  const jsonSchema = z.looseObject({}).refine((schema) => "$ref" in schema || z.fromJSONSchema(schema));
  const content = z.record(
    z.string().regex(/^\w+\/\w+$/),
    z.strictObject({ schema: jsonSchema, example: z.unknown().optional() }),
  );
  const parameter = z.strictObject({
    name: z.string(),
    in: z.enum(["path", "query"]),
    required: z.boolean(),
    schema: jsonSchema,
    explode: z.boolean().optional(),
    example: z.unknown().optional(),
  });
  const shape = z.strictObject({
    name: z.string(),
    operationId: z.string(),
    summary: z.string().min(1),
    description: z.string().min(1),
    security: z.tuple([]).optional(),
    "x-authorization": z.looseObject({}),
    parameters: z.array(parameter),
    requestBody: z.strictObject({ required: z.boolean(), content }).optional(),
    responses: z.record(
      z.string().regex(/^[2-5](\d\d|XX)$/),
      z.strictObject({ description: z.string(), content: content.optional() }),
    ),
  });

  test("in its head", () => {
    expect(document).toMatchObject({
      openapi: "3.1.0",
      info: { title: "Scopewright", version: expect.any(String) },
      servers: [{ url: "https://tokens.example.com" }],
    });
    expect(document.security.flatMap(Object.keys)).toEqual(Object.keys(document.components.securitySchemes));
  });

  test("in each operation, which declares exactly the parameters of its path", () => {
    for (const operation of operations) {
      expect(shape.safeParse(operation).error, operation.name).toBeUndefined();
      const declared = operation.parameters.filter((p) => p.in === "path" && p.required).map((p) => `{${p.name}}`);
      expect(declared, operation.name).toEqual(operation.name.match(/\{\w+\}/g) ?? []);
    }
  });

  test("in its ids and references", () => {
    expect(new Set(operations.map((operation) => operation.operationId)).size).toBe(operations.length);
    const templates = Object.keys(document.paths).map((path) => path.replace(/\{\w+\}/g, "{}"));
    expect(new Set(templates).size).toBe(templates.length);
    const references = [...text.matchAll(/"\$ref":"#\/([^"]*)"/g)].map((match) => match[1]);
    expect(references).not.toEqual([]);
    for (const reference of new Set(references)) expect(document).toHaveProperty(reference.split("/"));
  });

  test("in its examples, which fit their own schemas", () => {
    const bodies = operations.flatMap(({ name, requestBody }) =>
      requestBody ? { name, ...requestBody.content["application/json"] } : [],
    );
    expect(bodies).not.toEqual([]);
    for (const { name, schema, example } of bodies) {
      expect(z.fromJSONSchema(schema).safeParse(example).error, name).toBeUndefined();
      expect(Object.keys(schema.properties), name).toEqual(expect.arrayContaining(Object.keys(example)));
    }
  });
});

test("holds every public route and no internal one", () => {
  const expected = routes
    .filter((route) => !route.internal)
    .map(({ method, base, path }) => `${method} ${base}${path.replace(/:(\w+)/g, "{$1}")}`);
  expect(operations.map((operation) => operation.name).sort()).toEqual(expected.sort());
});

test("says what an operation needs, in the names that a token takes", () => {
  expect(named("POST /projects/{id}/jobs/{job_id}/retry")).toMatchObject({
    description: "Needs Job: Run at the project boundary.",
    "x-authorization": { permissions: ["retry_job"], assignable_permissions: ["run_job"], boundaries: ["project"] },
  });
});

test("gives downloads their own media type, and lists their comma-separated form", () => {
  expect(named("GET /projects/{id}/jobs/{job_id}/artifacts").responses[200].content).toHaveProperty([
    "application/zip",
  ]);
  expect(named("GET /projects/{id}/jobs").parameters).toContainEqual(
    expect.objectContaining({ name: "scope", explode: false }),
  );
});
