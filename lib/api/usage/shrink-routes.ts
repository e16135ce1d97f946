import { z } from "zod";
import { forPages, signedIn } from "@/lib/api/pages/page-route";
import { subjectOf } from "@/lib/api/pages/token-calls";
import { shownToken } from "@/lib/api/pages/tokens";
import { type Route, route } from "@/lib/api/route";
import { blankAsAbsent, list } from "@/lib/errors/fields";
import { asGranularScopes } from "@/lib/policy/smallest-scopes";
import { editToken } from "@/lib/tokens/edit";
import { MAX_TEXT_LENGTH } from "@/lib/tokens/limits";
import { advise } from "./advise";
import { assertVersion, days, flushLog, stale, tokenId, tokenToChange } from "./keepers";
import { fingerprintOf, type ShrinkView, shrinkView } from "./shrink-view";
import { undoOf } from "./undo";

const choices = tokenId.extend({ days, keep: blankAsAbsent(list(z.string().max(MAX_TEXT_LENGTH))) });
const changing = { ...forPages, method: "POST", authorization: signedIn, status: 200 } as const;

export const shrinkRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/pages/tokens/:id/shrink",
    summary: "Show what a token holds beside what it used",
    authorization: signedIn,
    params: choices,
    handle: async (context): Promise<ShrinkView> => {
      const token = await shownToken(context, context.params.id);
      await flushLog(context);
      return shrinkView(context, token, context.params);
    },
  }),
  route({
    ...changing,
    path: "/pages/tokens/:id/shrink",
    summary: "Apply the narrower grant that was shown",
    params: choices.extend({ version: z.int(), fingerprint: z.string().max(64) }).strict(),
    handle: async (context): Promise<ShrinkView> => {
      const { services, caller, actor, params } = context;
      const token = await tokenToChange(context, params.id, "narrow");
      assertVersion(token, params.version);
      await flushLog(context);
      const { proposal } = await advise(context, token, params);
      if (!proposal || fingerprintOf(proposal) !== params.fingerprint)
        throw stale("What the token needs has changed since this page was read.");
      const changes = { granular_scopes: asGranularScopes(proposal.scopes), version: params.version };
      const shrunk = await editToken(services, { tokenId: token.id, changes, editor: caller, actor, cause: "shrink" });
      return shrinkView(context, shrunk, params);
    },
  }),
  route({
    ...changing,
    path: "/pages/tokens/:id/shrink/undo",
    summary: "Give a token back what its last shrink took",
    params: choices.extend({ version: z.int() }).strict(),
    handle: async (context): Promise<ShrinkView> => {
      const { services, caller, actor, params } = context;
      const token = await tokenToChange(context, params.id, "widen");
      assertVersion(token, params.version);
      const undo = await undoOf(context, token, await subjectOf(context, token));
      if (!undo) throw stale("The token's last change was no shrink.");
      const changes = { ...undo.changes, version: params.version };
      const restored = await editToken(services, { tokenId: token.id, changes, editor: caller, actor, cause: "undo" });
      return shrinkView(context, restored, params);
    },
  }),
];
