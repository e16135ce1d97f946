import { z } from "zod";
import type { RawParams } from "@/lib/api/authorization";
import { assertStorable } from "@/lib/api/request-params";
import { type RequestContext, type Route, route } from "@/lib/api/route";
import { parseInput } from "@/lib/errors/parse";
import { credentialDenial } from "@/lib/policy/decide";
import { maskFields } from "@/lib/tokens/mask-secrets";
import { type CheckBody, checkBody, MAX_CHECKS, questionsIn } from "./check-body";
import { type Asking, judge, judgeAll } from "./judge";
import { boundaryNamed } from "./named-boundary";
import { type ProxyReply, toResponse } from "./proxy-reply";
import { type Verdict, verdictOf, verdictSchema } from "./verdict";

export function askingOf({ services, caller, now, origin, counter, trace }: RequestContext): Asking {
  const { db, access, catalog } = services;
  return {
    db,
    access,
    catalog,
    caller: caller.kind === "session" ? { kind: "anonymous" } : caller,
    now,
    origin,
    counter,
    trace,
  };
}

export async function answerCheck(asking: Asking, body: CheckBody): Promise<Verdict | { results: Verdict[] }> {
  const questions = questionsIn(asking.catalog, body);
  const only = !body.checks && questions[0];
  if (only) return verdictOf(asking, judge(asking, only, await boundaryNamed(asking, only.boundary)));
  return { results: (await judgeAll(asking, questions)).map((judgement) => verdictOf(asking, judgement)) };
}

export function answerUnusable(asking: Asking, { checks }: { readonly checks?: unknown }): ProxyReply {
  const { caller } = asking;
  const headers: Record<string, string> = { "Content-Type": "application/json" };
  if (caller.kind === "token" && caller.retryAfterSeconds) headers["Retry-After"] = String(caller.retryAfterSeconds);
  const verdict = verdictOf(asking, judge(asking, { requirement: undefined, permissions: [], boundary: null }, null));
  const reply = Array.isArray(checks) ? { results: checks.slice(0, MAX_CHECKS).map(() => verdict) } : verdict;
  return { status: 200, headers, body: JSON.stringify(reply) };
}

/** The token is the subject of the question, so its being unusable, or absent, is an answer and not an error. */
async function intercept(context: RequestContext, body: RawParams): Promise<Response | undefined> {
  const asking = askingOf(context);
  const { caller, now } = asking;
  if (caller.kind === "anonymous" && ("api" in body || "checks" in body)) {
    assertStorable(body);
    return Response.json(await answerCheck(asking, parseInput(checkBody, maskFields(body))));
  }
  return credentialDenial(caller, now) ? toResponse(answerUnusable(asking, body)) : undefined;
}

export const checkRoute: Route = route({
  method: "POST",
  base: "/api/v1",
  path: "/check",
  summary: "Ask whether the calling token holds permissions, or may call an operation of an outside API",
  authorization: {
    skip: { callers: "token", because: "It only reports the decision for the token that it is sent with." },
  },
  status: 200,
  ignoresLastUse: true,
  intercept,
  params: checkBody,
  returns: z.union([verdictSchema, z.object({ results: z.array(verdictSchema) })]),
  example: { permissions: ["read_personal_access_token"], boundary: { type: "user" } },
  handle: (context) => answerCheck(askingOf(context), context.params),
});
