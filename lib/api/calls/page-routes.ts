import { z } from "zod";
import { forPages, signedIn } from "@/lib/api/pages/page-route";
import { shownToken } from "@/lib/api/pages/tokens";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { normalRange } from "@/lib/policy/addresses";
import type { Grant } from "@/lib/policy/types";
import { tokenRequest } from "@/lib/tokens/request";
import { resolveGrant } from "@/lib/tokens/resolve-grant";
import { explain } from "./explain";
import { botSchema, readCallsSchema } from "./schemas";
import { type Owner, plannedSubject, type Subject, storedSubject } from "./subject";
import { suggest } from "./suggest";
import { vocabularyOf } from "./vocabulary";

const question = z.object({
  calls: readCallsSchema,
  token_id: z.int().optional(),
  /** With `token_id`, an edit of that token. */
  draft: tokenRequest.pick({ scopes: true, granular_scopes: true, allowed_ips: true, expires_at: true }).optional(),
  bot: botSchema.optional(),
  address: z
    .string()
    .trim()
    .refine((text) => normalRange(text) !== null, "is not an IP address")
    .optional(),
});

async function subjectOf(
  context: RequestContext,
  { token_id, draft, bot }: z.output<typeof question>,
): Promise<Subject> {
  const { db, catalog } = context;
  const allowedIps = draft?.allowed_ips ?? [];
  const grant = (owner: Owner, held?: Grant): Promise<Grant> => resolveGrant(db, catalog, owner, draft ?? {}, held);
  if (token_id === undefined) return plannedSubject(context, { bot, allowedIps, expiresOn: draft?.expires_at, grant });
  const token = await shownToken(context, String(token_id));
  if (!draft) return storedSubject(context, token);
  const isRegranted = draft.scopes ?? draft.granular_scopes;
  return storedSubject(context, token, async (owner, held) => ({
    allowedIps,
    grant: isRegranted ? await grant(owner, held) : held,
  }));
}

export const callPageRoutes: Route[] = [
  route({
    ...forPages,
    method: "GET",
    path: "/pages/calls/vocabulary",
    summary: "Show which calls, and which parts of them, are worth sending",
    authorization: signedIn,
    handle: ({ services }) => vocabularyOf(services),
  }),
  route({
    ...forPages,
    method: "POST",
    path: "/pages/calls/suggest",
    summary: "Work out the smallest scopes for calls that the browser has read",
    authorization: signedIn,
    status: 200,
    params: question.pick({ calls: true, bot: true }),
    handle: async (context) =>
      suggest(context, await plannedSubject(context, { bot: context.params.bot }), context.params.calls),
  }),
  route({
    ...forPages,
    method: "POST",
    path: "/pages/calls/explain",
    summary: "Show each step of the decision for calls, without running them",
    authorization: signedIn,
    status: 200,
    params: question,
    handle: async (context) => {
      const { calls, address } = context.params;
      const subject = await subjectOf(context, context.params);
      return explain(context, address ? { ...subject, caller: { ...subject.caller, address } } : subject, calls);
    },
  }),
];
