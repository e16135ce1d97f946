import type { Client } from "./client.js";
import { type GuardOptions, judge, type Needs, pathOf } from "./guard.js";
import type { Allowed } from "./types.js";
import { refusalResponse } from "./verdicts.js";

/** Wraps a Next route handler, which runs only for an allow, and gets that as its third argument. */
export function nextGuard<Req extends Request, Context>(
  client: Client,
  needs: Needs<[request: Req, context: Context]>,
  handler: (request: Req, context: Context, allowed: Allowed) => Response | Promise<Response>,
  { address }: GuardOptions<[request: Req]> = {},
): (request: Req, context: Context) => Promise<Response> {
  return async (request, context) => {
    const { method, url, headers } = request;
    const verdict = await judge(client, needs, [request, context], {
      method,
      path: pathOf(url),
      headers,
      address: address?.(request),
    });
    return verdict.allowed ? handler(request, context, verdict) : refusalResponse(verdict);
  };
}
