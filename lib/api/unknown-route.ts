import { MAX_PATH_LENGTH } from "@/lib/calls/limits";
import { Shapes } from "@/lib/calls/shapes";
import { AppError } from "@/lib/errors/app-error";
import type { Route } from "./route";

/** Makes the 404 for a path that no route has. It goes by the published routes alone, and never quotes the path. */
export function unknownRoute(routes: readonly Route[]): (request: Request) => AppError {
  const shapes = new Shapes(
    routes.flatMap(({ internal, method, base, path }) =>
      internal ? [] : { api: null, method, base, path, params: [] },
    ),
  );

  function whyNot(method: string, path: string): string {
    const below = path.replace(/^\/api(?:\/v\d+)?(?=\/)/, "");
    const near = shapes.fitting(path, true);
    const elsewhere = near.length === 0 && shapes.fitting(below, false).find(({ shape }) => shape.method === method);
    if (elsewhere) return `This route is below ${elsewhere.shape.base}.`;
    const others = near.filter(({ shape }) => shape.method !== method);
    return shapes.whyNot(method, { path, query: "", complete: true }, others);
  }

  return ({ method, url }) => {
    const { pathname } = new URL(url);
    const why = pathname.length > MAX_PATH_LENGTH ? "" : whyNot(method === "HEAD" ? "GET" : method, pathname);
    const hint = `${why} GET /api/v1/openapi.json lists the routes.`.trim();
    return new AppError("not_found", "404 Not Found", { hint });
  };
}
