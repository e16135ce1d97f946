import { z } from "zod";
import type { Authorization } from "@/lib/api/authorization";
import { paging } from "@/lib/api/paging";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { Page, type PageRequest } from "@/lib/db/page";
import { blankAsAbsent, day, list, wholeNumber } from "@/lib/errors/fields";
import { findRule } from "@/lib/governance/rules";
import { type Answer, answerRequest } from "@/lib/tokens/answer";
import { placedGrantOf } from "@/lib/tokens/escalation";
import { MAX_NOTE_LENGTH, MAX_TEXT_LENGTH } from "@/lib/tokens/limits";
import { pickTokens } from "@/lib/tokens/pick-tokens";
import { APPROVAL_STATES, type ApprovalState, approvalState } from "@/lib/tokens/standing";
import { idOfTree, partIn, type TokenInTree, type Tree } from "@/lib/tokens/tree";
import { loadRequestJson, type RequestJson, requestSchema } from "./request-json";
import { treeOf } from "./tree-of";

const needs = (permission: string): Authorization => ({
  permissions: [permission],
  boundaries: [{ boundaryType: "group", boundaryParam: "group_id" }, { boundaryType: "instance" }],
});

const groupId = blankAsAbsent(z.union([z.int(), z.string()])).describe(
  "An id or a path. Leave it out for the instance.",
);

// Strict, because a misspelled `strike` would approve everything.
const answerParams = z.strictObject({
  id: z.string(),
  group_id: groupId,
  comment: blankAsAbsent(z.string().trim().max(MAX_NOTE_LENGTH)),
  version: wholeNumber
    .optional()
    .describe("The version that you read. If it is not the token's, the answer is refused."),
  fingerprint: z.string().max(MAX_TEXT_LENGTH).optional().describe("The same for the whole request as you read it."),
});

export async function requestsIn(
  { db, catalog, now }: RequestContext,
  tree: Tree,
  state: ApprovalState,
  page: PageRequest,
): Promise<Page<TokenInTree>> {
  if (!(await findRule(db, idOfTree(tree)))?.requireApproval) return new Page([], 0, page);
  return pickTokens(db, tree, page, now, (asked) =>
    approvalState(catalog, asked, idOfTree(tree), now) === state ? asked : null,
  );
}

async function answer(
  context: RequestContext & { params: z.output<typeof answerParams> },
  verdict: Pick<Answer, "verdict" | "strike" | "endsOn">,
): Promise<RequestJson> {
  const { services, db, caller: reviewer, actor } = context;
  const { id: tokenId, comment, version, fingerprint } = context.params;
  const tree = treeOf(context);
  const given = { ...verdict, tokenId, groupId: idOfTree(tree), comment, version, fingerprint, reviewer, actor };
  const token = await answerRequest(services, given);
  const asked = { token, part: partIn(await placedGrantOf(db, token), tree) };
  return (await loadRequestJson(context, tree, [asked]))(asked);
}

const answers = {
  method: "POST",
  base: "/api/v1",
  status: 200,
  authorization: needs("approve_token_request"),
  returns: requestSchema,
} as const;

export const approvalRoutes: Route[] = [
  route({
    method: "GET",
    base: "/api/v1",
    path: "/token_requests",
    summary: "List the tokens that wait for approval, or have been answered",
    authorization: needs("read_token_request"),
    params: paging.extend({ group_id: groupId, state: z.enum(APPROVAL_STATES).default("pending") }),
    returns: z.array(requestSchema),
    handle: async (context) => {
      const page = await requestsIn(context, treeOf(context), context.params.state, context.params);
      return page.map(await loadRequestJson(context, treeOf(context), page.items));
    },
  }),
  route({
    ...answers,
    path: "/tokens/:id/approve",
    summary: "Approve a token, or less of it",
    params: answerParams.extend({
      strike: list(z.string().max(MAX_TEXT_LENGTH))
        .optional()
        .describe("Permissions or legacy scopes to withhold here."),
      expires_at: day.nullish().describe("The day on which the approval ends. Rotation does not move it."),
    }),
    example: { comment: "For the release job" },
    handle: (context) =>
      answer(context, { verdict: "approved", strike: context.params.strike, endsOn: context.params.expires_at }),
  }),
  route({
    ...answers,
    path: "/tokens/:id/deny",
    summary: "Deny a token's request, or withdraw its approval",
    params: answerParams,
    example: { comment: "Ask for one project" },
    handle: (context) => answer(context, { verdict: "denied" }),
  }),
];
