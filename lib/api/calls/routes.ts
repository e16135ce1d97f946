import { z } from "zod";
import { Denied } from "@/lib/api/denials";
import { type Route, route } from "@/lib/api/route";
import { MAX_CALLS } from "@/lib/calls/limits";
import { readCalls, readNeeds } from "@/lib/calls/read-calls";
import type { Unmatched } from "@/lib/calls/types";
import { asGranularScopes } from "@/lib/policy/smallest-scopes";
import { ACCESS_VALUES } from "@/lib/policy/types";
import { isUnreached } from "./place-finder";
import { picksSchema, unmatchedSchema } from "./schemas";
import { callingSubject, plannedSubject } from "./subject";
import { type Remark, type SuggestedScope, suggest } from "./suggest";
import { checkToken, tokenCheckSchema } from "./token-check";
import { vocabularyOf } from "./vocabulary";

const access = z.enum(ACCESS_VALUES);
const names = z.array(z.string());
const ids = z.array(z.int()).optional();
const remark = z.object({ line: z.int(), call: z.string(), detail: z.string() });

const suggestionSchema = z.object({
  granular_scopes: z.array(z.object({ access, permissions: names, project_ids: ids, group_ids: ids })),
  unmatched: names.describe("The lines that the scopes do not serve, with whatever could be a secret left out."),
  problems: z.array(unmatchedSchema).describe("The same lines, each with its cause."),
  needed_by: z.array(z.object({ permission: z.string(), access, place_id: z.int().nullable(), calls: names })),
  to_pick: z.array(z.object({ placeholder: z.string(), type: z.enum(["project", "group"]), permissions: names })),
  refused: z
    .array(remark.extend({ reason: z.string() }))
    .describe("Calls that a role or a rule refuses, whatever the scopes."),
  notes: z.array(remark),
});

const namesIn = ({ permissions }: SuggestedScope): string[] => permissions.map(({ name }) => name);
const remarkJson = ({ call, text }: Remark): z.output<typeof remark> => ({
  line: call.line,
  call: call.label,
  detail: text,
});

const standsIn = ({ toPick }: SuggestedScope): boolean => !!toPick && isUnreached({ fullPath: toPick.name });

/** The calls of a scope that has no place, each with why. */
function unplaced(scope: SuggestedScope): Unmatched[] {
  const { toPick, permissions } = scope;
  if (!toPick) return [];
  const calls = new Map<string, { line: number; count: number; needs: string[] }>();
  for (const { name, neededBy } of permissions)
    for (const { label, line, count } of neededBy)
      calls.set(label, { line, count, needs: [...(calls.get(label)?.needs ?? []), name] });
  return [...calls].map(([text, { needs, ...call }]) => ({
    ...call,
    text,
    problem: standsIn(scope)
      ? `It names no ${toPick.type} that this token reaches. There it needs ${needs.join(", ")}.`
      : `A ${toPick.type} must be picked for :${toPick.name}. Name it in the call, or in "places".`,
  }));
}

export const callRoutes: Route[] = [
  route({
    method: "POST",
    base: "/api/v1",
    path: "/suggest",
    summary: "Work out the smallest scopes that pass some calls",
    authorization: { permissions: ["create_personal_access_token"], boundaryType: "user" },
    status: 200,
    params: z.strictObject({
      calls: z
        .string()
        .describe("Request lines, URLs, curl commands, log lines, GraphQL, denials, a HAR or a needs file."),
      places: picksSchema,
    }),
    returns: suggestionSchema,
    example: { calls: "GET /api/v4/personal_access_tokens" },
    handle: async (context) => {
      const reading = readCalls(context.params.calls, vocabularyOf(context.services));
      const suggestion = await suggest(
        context,
        await plannedSubject(context, {}),
        reading.calls,
        context.params.places,
      );
      const { scopes } = suggestion;
      const placed = scopes.filter(({ toPick }) => !toPick);
      const problems = [...reading.unmatched, ...suggestion.unmatched, ...scopes.flatMap(unplaced)].sort(
        (a, b) => a.line - b.line,
      );
      return {
        granular_scopes: asGranularScopes(placed.map((scope) => ({ ...scope, permissions: namesIn(scope) }))),
        unmatched: problems.map(({ text }) => text),
        problems,
        needed_by: placed.flatMap(({ access, place, permissions }) =>
          permissions.map(({ name, neededBy }) => ({
            permission: name,
            access,
            place_id: place?.id ?? null,
            calls: neededBy.map(({ label }) => label),
          })),
        ),
        to_pick: scopes.flatMap((scope) =>
          scope.toPick && !standsIn(scope)
            ? { placeholder: scope.toPick.name, type: scope.toPick.type, permissions: namesIn(scope) }
            : [],
        ),
        refused: suggestion.refused.map((each) => ({ ...remarkJson(each), reason: each.reason })),
        notes: suggestion.notes.map(remarkJson),
      };
    },
  }),
  route({
    method: "POST",
    base: "/api/v1",
    path: "/check/needs",
    summary: "Ask what the calling token lacks, and holds in excess, for a list of calls",
    authorization: {
      skip: { callers: "token", because: "It only reports decisions for the token that it is sent with." },
    },
    status: 200,
    params: z.strictObject({ calls: z.array(z.string().trim().min(1)).min(1).max(MAX_CALLS), places: picksSchema }),
    returns: tokenCheckSchema,
    example: { calls: ["GET /api/v4/personal_access_tokens"] },
    handle: async (context) => {
      const { caller, services, params } = context;
      if (caller.kind !== "token")
        throw new Denied({ allowed: false, reason: "unknown_token", lacking: [] }, caller, null);
      const reading = readNeeds({ calls: params.calls.map((call) => ({ call })) }, vocabularyOf(services));
      return checkToken(context, await callingSubject(context, caller), reading, params.places ?? {});
    },
  }),
];
