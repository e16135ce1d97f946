import { presentedSecret } from "@/lib/api/authenticate";
import { clientAddress } from "@/lib/api/client-address";
import { decisionCounter } from "@/lib/api/count-decisions";
import type { Services } from "@/lib/api/services";
import type { Trace } from "@/lib/api/trace";
import { AppError } from "@/lib/errors/app-error";
import { verifySecret } from "@/lib/tokens/verify";
import { placesPassed } from "./boundaries";
import { type Asking, judge } from "./judge";
import { boundaryNamed, nameOf } from "./named-boundary";
import { type ProxyHeaders, proxiedQuestion } from "./proxied-request";
import { allowReply, headerValue, type PermittedRows, type ProxyReply, refusalReply, toResponse } from "./proxy-reply";
import type { Question } from "./questions";
import { verdictOf } from "./verdict";

export const FORWARD_AUTH_PATH = "/api/v1/forward-auth/:api";
/** In logs and metrics, whatever method the proxy uses. */
export const FORWARD_AUTH = `GET ${FORWARD_AUTH_PATH}`;

// Many servers refuse a header line of more than 8 KiB.
const MAX_ROWS_LENGTH = 7000;
const MAX_ROWS = 2000;

/** The service gets no token, so it could not ask for these itself. Too long a list is cut short, never widened. */
async function permittedRows(asking: Asking, { eachRow, permissions }: Question): Promise<PermittedRows | undefined> {
  if (!eachRow) return undefined;
  const { items, total } = await placesPassed(asking, eachRow.type, permissions, { page: 1, per_page: MAX_ROWS });
  const names = items.flatMap((place) => nameOf(place, eachRow.by) ?? []).map(headerValue);
  const all = `${names.join(",")},`;
  return { names: all.slice(0, Math.max(0, all.lastIndexOf(",", MAX_ROWS_LENGTH))), total };
}

export async function answerProxy(asking: Asking, apiName: string, headers: ProxyHeaders): Promise<ProxyReply> {
  const { catalog, caller } = asking;
  const question = proxiedQuestion(catalog, apiName, headers);
  const judgement = judge(asking, question, await boundaryNamed(asking, question.boundary));
  if (judgement.decision.allowed) return allowReply(asking, judgement, await permittedRows(asking, question));
  const retryAfterSeconds = caller.kind === "token" ? caller.retryAfterSeconds : undefined;
  return refusalReply(verdictOf(asking, judgement), headers, catalog.apis.get(apiName)?.challenge, retryAfterSeconds);
}

/** A call as it came over the wire. */
export interface ProxyCall {
  /** By lower-case name, with repeated ones joined by commas. */
  readonly headers: Readonly<Record<string, string | undefined>>;
  readonly origin: string;
  readonly socketAddress?: string;
  readonly trace?: Trace;
}

/** Outside the pipeline, because only the headers count: the URL and any body are the proxy's, and a cookie is no token. */
export async function answerForwardAuth(
  services: Services,
  apiName: string,
  { headers, origin, socketAddress, trace }: ProxyCall,
): Promise<ProxyReply> {
  const { db, access, catalog, settings } = services;
  let secret: string | undefined;
  try {
    secret = presentedSecret({ get: (name) => headers[name] ?? null });
  } catch (error) {
    if (!(error instanceof AppError)) throw error;
    if (trace) trace.reason = error.code;
    const refused = { status: 400, reason: error.code, message: error.message, missing: [] };
    return refusalReply(refused, headers, undefined);
  }
  const now = services.clock();
  const address = clientAddress(socketAddress, headers["x-forwarded-for"] ?? null, settings.trustedProxies);
  const caller: Asking["caller"] =
    secret === undefined ? { kind: "anonymous" } : await verifySecret(services, secret, address, now);
  if (trace && caller.kind === "token") Object.assign(trace, { tokenId: caller.token.id, userId: caller.user.id });
  const counter = decisionCounter(services.decisions, caller, FORWARD_AUTH, now);
  try {
    return await answerProxy({ db, access, catalog, caller, now, origin, counter, trace }, apiName, headers);
  } finally {
    counter.finish();
  }
}

export async function forwardAuth(
  services: Services,
  request: Request,
  apiName: string,
  { socketAddress, trace }: Pick<ProxyCall, "socketAddress" | "trace"> = {},
): Promise<Response> {
  const headers = Object.fromEntries(request.headers);
  const origin = services.settings.publicUrl ?? new URL(request.url).origin;
  return toResponse(await answerForwardAuth(services, apiName, { headers, origin, socketAddress, trace }));
}
