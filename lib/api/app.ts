import { type Context, Hono } from "hono";
import { Denied, denialResponse } from "./denials";
import { errorResponse, reasonOf } from "./errors";
import { FORWARD_AUTH, FORWARD_AUTH_PATH, forwardAuth } from "./gateway/forward-auth";
import { runRoute } from "./pipeline";
import { assertDecodable } from "./request-params";
import { inMatchingOrder, routeName } from "./route";
import { currentOf, type Services, type ServicesSource } from "./services";
import type { Trace } from "./trace";
import { unknownRoute } from "./unknown-route";

type Environment = { Bindings: { socketAddress?: string; trace?: Trace } };

export type Api = Hono<Environment>;

/** A request keeps the services that were current when it arrived, so it sees one catalog from start to end. */
export function createApi(source: ServicesSource): Api {
  const current = currentOf(source);
  const api: Api = new Hono({ strict: false });

  async function answer(
    operation: string,
    { req: { raw: request }, env }: Context<Environment>,
    respond: (services: Services, replyHeaders: Headers) => Promise<Response>,
  ): Promise<Response> {
    const services = current();
    const trace = env?.trace;
    if (trace) trace.operation = operation;
    const replyHeaders = new Headers({ "Cache-Control": "no-store", "X-Content-Type-Options": "nosniff" });
    let response: Response;
    services.underWay.requests += 1;
    try {
      assertDecodable(request.url);
      response = await respond(services, replyHeaders);
    } catch (error) {
      if (trace) trace.reason = error instanceof Denied ? error.denial.reason : reasonOf(error);
      response =
        error instanceof Denied
          ? denialResponse(services.catalog, error, services.settings.publicUrl ?? new URL(request.url).origin)
          : errorResponse(error, services.log, operation, trace);
    } finally {
      services.underWay.requests -= 1;
    }
    for (const [name, value] of replyHeaders) response.headers.set(name, value);
    return response;
  }

  api.get("/api/health", (c) => {
    if (c.env?.trace) c.env.trace.operation = "GET /api/health";
    return c.json({ status: "ok" });
  });

  api.all(FORWARD_AUTH_PATH, (c) =>
    answer(FORWARD_AUTH, c, (services) => forwardAuth(services, c.req.raw, c.req.param("api"), c.env)),
  );

  for (const route of inMatchingOrder(current().routes)) {
    const operation = routeName(route);
    api.on(route.method, route.base + route.path, (c) =>
      answer(operation, c, (services, replyHeaders) =>
        runRoute(services, route, {
          request: c.req.raw,
          pathParams: c.req.param(),
          replyHeaders,
          socketAddress: c.env?.socketAddress,
          trace: c.env?.trace,
        }),
      ),
    );
  }

  const refusalOf = unknownRoute(current().routes);
  api.notFound((c) => answer("unknown route", c, () => Promise.reject(refusalOf(c.req.raw))));
  return api;
}
