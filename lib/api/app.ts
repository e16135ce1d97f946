import { Hono } from "hono";
import { notFound } from "@/lib/errors/app-error";
import { Denied, denialResponse } from "./denials";
import { errorResponse } from "./errors";
import { runRoute } from "./pipeline";
import { assertDecodable } from "./request-params";
import { pathParamsOf, routeName } from "./route";
import { currentOf, type Services, type ServicesSource } from "./services";

export type Api = Hono<{ Bindings: { socketAddress?: string } }>;

/** A request keeps the services that were current when it arrived, so it sees one catalog from start to end. */
export function createApi(source: ServicesSource): Api {
  const current = currentOf(source);
  const api: Api = new Hono({ strict: false });

  async function answer(
    operation: string,
    request: Request,
    respond: (services: Services, replyHeaders: Headers) => Promise<Response>,
  ): Promise<Response> {
    const services = current();
    const replyHeaders = new Headers({ "Cache-Control": "no-store", "X-Content-Type-Options": "nosniff" });
    let response: Response;
    try {
      assertDecodable(request.url);
      response = await respond(services, replyHeaders);
    } catch (error) {
      response =
        error instanceof Denied
          ? denialResponse(services.catalog, error, services.settings.publicUrl ?? new URL(request.url).origin)
          : errorResponse(error, services.log, operation);
    }
    for (const [name, value] of replyHeaders) response.headers.set(name, value);
    return response;
  }

  api.get("/api/health", (c) => c.json({ status: "ok" }));

  // Hono takes the first match, so `/runners/all` must come before `/runners/:id`.
  for (const route of current().routes.toSorted((a, b) => pathParamsOf(a.path).length - pathParamsOf(b.path).length)) {
    const operation = routeName(route);
    api.on(route.method, route.base + route.path, (c) =>
      answer(operation, c.req.raw, (services, replyHeaders) =>
        runRoute(services, route, {
          request: c.req.raw,
          pathParams: c.req.param(),
          replyHeaders,
          socketAddress: c.env?.socketAddress,
        }),
      ),
    );
  }

  api.notFound((c) => answer("unknown route", c.req.raw, () => Promise.reject(notFound())));
  return api;
}
