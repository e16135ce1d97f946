import type { GraphQLSchema } from "graphql";
import { z } from "zod";
import { type Route, route } from "@/lib/api/route";
import { blankAsAbsent } from "@/lib/errors/fields";
import { Refusal } from "./errors";
import { MutationNotAllowed, runQuery } from "./run-query";

/** A query string or a form carries the variables as JSON text. */
function fromJson(value: unknown): unknown {
  try {
    return typeof value === "string" ? JSON.parse(value) : value;
  } catch {
    return value;
  }
}

const params = z.object({
  query: z.string().min(1),
  variables: blankAsAbsent(z.preprocess(fromJson, z.record(z.string(), z.unknown()).nullable())),
  operationName: blankAsAbsent(z.string()),
});

const returns = z.object({
  data: z.record(z.string(), z.unknown()).nullish(),
  errors: z.array(z.looseObject({ message: z.string() })).optional(),
});

const onlyByPost = (): Response =>
  Response.json(
    { errors: [new Refusal("Send a mutation with POST.", "method_not_allowed")] },
    { status: 405, headers: { Allow: "POST" } },
  );

export function graphqlRoutes(schema: GraphQLSchema): Route[] {
  return (["GET", "POST"] as const).map((method) =>
    route({
      method,
      base: "/api",
      path: "/graphql",
      summary: method === "GET" ? "Run a GraphQL query" : "Run a GraphQL query or mutation",
      authorization: { skip: { callers: "anyone", because: "Each field is authorized by itself." } },
      graphqlSchema: schema,
      status: 200,
      params,
      returns,
      example: { query: "{ accessTokenPermissions { name } }" },
      async handle(context) {
        const query = { ...context.params, variables: context.params.variables ?? undefined };
        try {
          // The check of a browser's origin passes over GET, so GET must change nothing.
          return Response.json(await runQuery(schema, context, query, method === "POST"));
        } catch (error) {
          if (error instanceof MutationNotAllowed) return onlyByPost();
          throw error;
        }
      },
    }),
  );
}
