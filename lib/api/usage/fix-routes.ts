import { z } from "zod";
import { forPages, signedIn } from "@/lib/api/pages/page-route";
import { subjectOf } from "@/lib/api/pages/token-calls";
import { shownToken } from "@/lib/api/pages/tokens";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { MAX_ID } from "@/lib/db/columns";
import { asGranularScopes } from "@/lib/policy/smallest-scopes";
import { ACCESS_VALUES } from "@/lib/policy/types";
import { editToken } from "@/lib/tokens/edit";
import { MAX_TEXT_LENGTH } from "@/lib/tokens/limits";
import { type TokenChanges, tokenChanges } from "@/lib/tokens/request";
import type { Token } from "@/lib/tokens/token";
import { mergeScopes } from "@/lib/usage/fit";
import { stillNameable } from "./advise";
import { type FixView, fixView, MOST_ADDITIONS } from "./fix-view";
import { assertVersion, flushLog, stale, tokenId, tokenToChange } from "./keepers";

const addition = z.strictObject({
  name: z.string().max(MAX_TEXT_LENGTH),
  access: z.enum(ACCESS_VALUES).nullable(),
  place_id: z.int().min(1).max(MAX_ID).nullable(),
});
export type ChosenAddition = z.output<typeof addition>;

async function widened(
  context: RequestContext,
  token: Token,
  chosen: readonly ChosenAddition[],
): Promise<TokenChanges> {
  const { legacyScopes } = token;
  if (chosen.some(({ access }) => (access === null) !== (legacyScopes !== null)))
    throw stale("These additions are for another kind of token.");
  if (legacyScopes) return { scopes: [...legacyScopes, ...chosen.map(({ name }) => name)] };
  const subject = await subjectOf(context, token);
  const added = chosen.flatMap(({ name, access, place_id: placeId }) =>
    access ? { access, placeId, permissions: [name] } : [],
  );
  if ((await stillNameable(context, subject, added)).length < added.length)
    throw stale("One of these places is no longer open to the token's owner.");
  const scopes = await stillNameable(context, subject, mergeScopes([...token.scopes, ...added]));
  return { granular_scopes: asGranularScopes(scopes) };
}

export const fixRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/pages/tokens/:id/fix",
    summary: "Show a token's recent denials, and what would mend them",
    authorization: signedIn,
    params: tokenId,
    handle: async (context): Promise<FixView> => {
      const token = await shownToken(context, context.params.id);
      await flushLog(context);
      return fixView(context, token);
    },
  }),
  route({
    ...forPages,
    method: "POST",
    path: "/pages/tokens/:id/fix",
    summary: "Add the chosen permissions to a token",
    authorization: signedIn,
    status: 200,
    params: tokenId
      .extend({
        version: z.int(),
        additions: z.array(addition).min(1).max(MOST_ADDITIONS),
        approval_reason: tokenChanges.shape.approval_reason,
      })
      .strict(),
    // It adds what the page sent and takes nothing from the log, where the holder of the secret may have put more.
    handle: async (context): Promise<FixView> => {
      const { services, caller, actor, params } = context;
      const { version, additions, approval_reason } = params;
      const token = await tokenToChange(context, params.id, "widen");
      assertVersion(token, version);
      await flushLog(context);
      const changes = { ...(await widened(context, token, additions)), approval_reason, version };
      return fixView(
        context,
        await editToken(services, { tokenId: token.id, changes, editor: caller, actor, cause: "fix" }),
      );
    },
  }),
];
