import {
  GraphQLInputObjectType,
  GraphQLNonNull,
  GraphQLObjectType,
  type GraphQLOutputType,
  GraphQLString,
} from "graphql";
import type { FurtherNeeds } from "@/lib/api/calls/further-needs";
import type { FieldContext } from "@/lib/api/graphql/execution";
import { AppError } from "@/lib/errors/app-error";
import type { Directive } from "./directive";
import type { Field } from "./fields";
import { type Inputs, listOf, type Parsed, parserOf, typesOf } from "./inputs";
import { marked } from "./marks";

/** What the caller can put right goes in the payload's `errors`. A denial never does. */
function isAboutTheInput(error: unknown): error is AppError {
  if (!(error instanceof AppError)) return false;
  return (
    ["bad_parameter", "bad_request", "conflict", "unprocessable"].includes(error.code) ||
    error.details.reason === "wrong_state"
  );
}

/** A mutation in GitLab's shape: one `input`, and a payload with `errors` and `clientMutationId`. */
export function mutation<Given extends Inputs, Key extends string = never>(declaration: {
  /** `CreateIssue`, which names `CreateIssueInput` and `CreateIssuePayload`. */
  readonly name: string;
  /** Starts with a verb. The wizard and the reference show it. */
  readonly description: string;
  readonly directive: Directive;
  readonly furtherNeeds?: FurtherNeeds;
  readonly input: Given;
  readonly payload?: Readonly<Record<Key, GraphQLOutputType>>;
  readonly run: (input: Parsed<Given>, context: FieldContext) => Promise<Record<NoInfer<Key>, unknown>>;
}): Field<unknown> {
  const { name, description, directive, furtherNeeds, input, payload = {}, run } = declaration;
  const clientMutationId = { type: GraphQLString };
  const inputType = new GraphQLInputObjectType({
    name: `${name}Input`,
    fields: { ...typesOf(input), clientMutationId },
  });
  const payloadType = new GraphQLObjectType({
    name: `${name}Payload`,
    extensions: marked({ role: "payload" }),
    fields: {
      ...Object.fromEntries(Object.entries<GraphQLOutputType>(payload).map(([key, type]) => [key, { type }])),
      errors: { type: new GraphQLNonNull(listOf(GraphQLString)), description: "Empty when the change was made." },
      clientMutationId,
    },
  });
  const parse = parserOf(input);
  return {
    type: payloadType,
    description,
    args: { input: { type: new GraphQLNonNull(inputType) } },
    extensions: marked({ directive, furtherNeeds, queries: true }),
    async resolve(_root, args, context) {
      const { clientMutationId } = args.input as { clientMutationId?: string };
      try {
        return { ...(await run(parse(args.input), context)), errors: [], clientMutationId };
      } catch (error) {
        if (!isAboutTheInput(error)) throw error;
        return { errors: [error.message], clientMutationId };
      }
    },
  };
}
