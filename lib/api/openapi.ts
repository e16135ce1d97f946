import { OpenAPIHono, type RouteConfig } from "@hono/zod-openapi";
import { z } from "zod";
import type { Catalog } from "@/lib/catalog/types";
import { VERSION } from "@/lib/files/package-root";
import { bundlesGranting } from "@/lib/policy/missing";
import { boundaryTypesOf } from "./authorization";
import { pathParamsOf, type Route } from "./route";

type Request = Pick<RouteConfig, "parameters" | "requestBody">;
type Schema = { type?: "string" | "array" };

/** Zod describes what a caller sends, which for a parameter with a text form is not what the handler gets. */
function requestOf({ method, path, params = z.object({}), example }: Route): Request {
  const {
    properties = {},
    required = [],
    additionalProperties,
  } = z.toJSONSchema(params, { io: "input", unrepresentable: "any" });
  const inPath = pathParamsOf(path);
  const others = Object.entries(properties as Record<string, Schema>).filter(([name]) => !inPath.includes(name));
  const parameters = inPath.map((name) => ({
    name,
    in: "path" as const,
    required: true,
    schema: { type: "string" as const },
    example: example?.[name],
  }));
  if (method === "GET" || method === "DELETE") {
    const query = others.map(([name, schema]) => ({
      name,
      in: "query" as const,
      required: required.includes(name),
      schema,
      // Comma-separated. By default a client would repeat the name, of which only the last value counts.
      explode: schema.type === "array" ? false : undefined,
      example: example?.[name],
    }));
    return { parameters: [...parameters, ...query] };
  }
  if (others.length === 0) return { parameters };
  const schema = {
    type: "object" as const,
    properties: Object.fromEntries(others),
    required: required.filter((name) => !inPath.includes(name)),
    additionalProperties: additionalProperties !== false,
  };
  const inBody = example && Object.fromEntries(Object.entries(example).filter(([name]) => !inPath.includes(name)));
  const content = { "application/json": { schema, example: inBody } };
  return { parameters, requestBody: { required: schema.required.length > 0, content } };
}

/** A reply that is not JSON names its type in its schema's `contentMediaType`. */
function mediaTypeOf(returns: z.ZodType): string {
  return String(returns.meta()?.contentMediaType ?? "application/json");
}

function needsOf(catalog: Catalog, { authorization }: Route): { description: string; "x-authorization": object } {
  if (authorization.skip)
    return { description: `Needs no permission. ${authorization.skip.because}`, "x-authorization": { skip: true } };
  const boundaries = boundaryTypesOf(authorization);
  const bundles = [...new Set(boundaries.flatMap((type) => bundlesGranting(catalog, authorization.permissions, type)))];
  const where = authorization.eachRow
    ? `on each ${authorization.eachRow} that is to be listed`
    : `at the ${boundaries.join(" or ")} boundary`;
  return {
    description: `Needs ${bundles.map((bundle) => bundle.title).join(" and ") || "a legacy token"} ${where}.`,
    "x-authorization": {
      permissions: authorization.permissions,
      assignable_permissions: bundles.map((bundle) => bundle.name),
      boundaries,
    },
  };
}

const refusal = {
  description: "Refused. `reason` says why, and `missing` names the permissions to add.",
  content: { "application/json": { schema: { $ref: "#/components/schemas/Refusal" } } },
};

/** From the same declarations that are enforced. The routes that only the pages call are left out. */
export function openApiDocument(catalog: Catalog, routes: readonly Route[], origin: string): object {
  const app = new OpenAPIHono();
  const registry = app.openAPIRegistry;
  const text = { type: "string" } as const;
  registry.registerComponent("securitySchemes", "privateToken", {
    type: "apiKey",
    in: "header",
    name: "PRIVATE-TOKEN",
  });
  registry.registerComponent("securitySchemes", "bearer", { type: "http", scheme: "bearer" });
  registry.registerComponent("schemas", "Refusal", {
    type: "object",
    required: ["reason"],
    properties: {
      reason: text,
      message: text,
      error: text,
      error_description: text,
      detail: text,
      field: text,
      missing: { type: "array", items: text },
    },
  });

  for (const route of routes.filter((candidate) => !candidate.internal)) {
    const content = route.returns && { [mediaTypeOf(route.returns)]: { schema: route.returns } };
    registry.registerPath({
      method: route.method.toLowerCase() as Lowercase<Route["method"]>,
      path: route.base + route.path.replace(/:(\w+)/g, "{$1}"),
      operationId: `${route.method}${route.base}${route.path}`.toLowerCase().replace(/\W+/g, "_"),
      summary: route.summary,
      security: route.authorization.skip?.callers === "anyone" ? [] : undefined,
      ...needsOf(catalog, route),
      ...requestOf(route),
      responses: { [route.status]: { description: "Done.", content }, "4XX": refusal },
    });
  }
  return app.getOpenAPI31Document({
    openapi: "3.1.0",
    info: { title: "Scopewright", version: VERSION },
    servers: [{ url: origin }],
    security: [{ privateToken: [] }, { bearer: [] }],
  });
}
