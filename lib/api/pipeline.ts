import { Page } from "@/lib/db/page";
import { credentialDenial, decide } from "@/lib/policy/decide";
import { bundlesGranting } from "@/lib/policy/missing";
import type { Requirement } from "@/lib/policy/types";
import { maskFields, maskSecrets } from "@/lib/tokens/mask-secrets";
import { assertSameOrigin, authenticate, presentedSecret, SECRET_PARAMS } from "./authenticate";
import { type Authorization, requirementOf } from "./authorization";
import { clientAddress } from "./client-address";
import { requestContext } from "./context";
import { decisionCounter } from "./count-decisions";
import { Denied } from "./denials";
import { findBoundary } from "./find-boundary";
import { pagingHeaders } from "./paging";
import { assertStorable, fromPairs, readBody } from "./request-params";
import { type Route, routeName } from "./route";
import type { Services } from "./services";
import { afterSudo } from "./sudo";
import { tokenExpiry } from "./token-expiry";
import type { Trace } from "./trace";

export interface Incoming {
  readonly request: Request;
  readonly pathParams: Record<string, string>;
  readonly socketAddress: string | undefined;
  readonly trace?: Trace;
  /** Added to the reply, even when that is a refusal. */
  readonly replyHeaders: Headers;
}

/** A list of places has no boundary of its own: anyone may ask, and the decision is made for each row. */
const requirementAtTheDoor = (authorization: Authorization | undefined): Requirement | undefined =>
  authorization?.eachRow ? { skipFor: "anyone" } : requirementOf(authorization);

function render(route: Route, result: unknown, url: string): Response {
  if (result instanceof Response) return result;
  if (route.status === 204) return new Response(null, { status: 204 });
  if (result instanceof Page)
    return Response.json(result.items, { headers: pagingHeaders(result, new URL(maskSecrets(url))) });
  return Response.json(result, { status: route.status });
}

/** Every route runs through this: who calls, on what boundary, may they; only then the parameters and the handler. */
export async function runRoute(
  services: Services,
  route: Route,
  { request, pathParams, socketAddress, replyHeaders, trace }: Incoming,
): Promise<Response> {
  const { catalog, settings } = services;
  const { authorization } = route;
  const { headers } = request;
  const now = services.clock();
  const url = new URL(request.url);
  const origin = settings.publicUrl ?? url.origin;
  const address = clientAddress(socketAddress, headers.get("x-forwarded-for"), settings.trustedProxies);

  const body = await readBody(request, trace);
  const secret = presentedSecret(headers, url.searchParams, body);
  const owner = await authenticate(services, secret, headers, address, now);
  if (!route.ignoresLastUse && "user" in owner) await services.uses.caughtUp();
  if (trace && "user" in owner) trace.userId = owner.user.id;
  if (trace && owner.kind === "token") trace.tokenId = owner.token.id;
  const counter = decisionCounter(services.decisions, owner, routeName(route), now);
  const facts = { address, origin, headers, secret, now, counter, trace };
  try {
    const dead = credentialDenial(owner, now);
    const expiry = tokenExpiry(owner, dead);
    if (expiry) replyHeaders.set("X-Token-Expires-At", expiry);
    const intercepted = await route.intercept?.(
      requestContext(services, { ...facts, caller: owner, boundary: null }),
      body,
    );
    if (intercepted) return intercepted;
    if (dead) throw new Denied(dead, owner, null);
    // No browser adds a token by itself. But another site's form can carry that site's own token to our sign-in route.
    if (owner.kind !== "token" || route.internal) assertSameOrigin(request, owner, [origin, url.origin]);

    // The path comes last, so that no other parameter can stand in for the id that was authorized.
    const given = { ...fromPairs(url.searchParams), ...body, ...pathParams };
    const sudo = given.sudo ?? headers.get("sudo");
    const caller = await afterSudo(services, owner, typeof sudo === "string" ? maskSecrets(sudo) : sudo);
    counter.actAs(caller);
    for (const name of [...SECRET_PARAMS, "sudo"]) delete given[name];
    assertStorable(given);
    const params = maskFields(given);

    const requirement = requirementAtTheDoor(authorization);
    const boundary =
      requirement && "permissions" in requirement
        ? await findBoundary(services, authorization, params, caller, Object.keys(pathParams))
        : null;
    const decision = decide({ catalog, caller, requirement, boundary, now });
    if (boundary || !decision.allowed) counter.decided(decision, boundary, authorization?.permissions ?? []);
    if (!decision.allowed) throw new Denied(decision, caller, boundary);
    counter.admit();

    const result = await route.run(requestContext(services, { ...facts, caller, boundary }), params);
    const response = render(route, result, origin + url.pathname + url.search);
    if (authorization.eachRow) {
      // A short list has no error to explain it, so say what would lengthen it.
      const bundles = bundlesGranting(catalog, authorization.permissions, authorization.eachRow);
      response.headers.set("X-Accepted-Permissions", bundles.map((bundle) => bundle.name).join(", "));
    }
    return response;
  } catch (error) {
    if (error instanceof Denied) counter.refused(error.denial, error.boundary, authorization?.permissions ?? []);
    throw error;
  } finally {
    counter.finish();
  }
}
