import type { Client } from "./client.js";
import { type GuardOptions, judge, type Needs, pathOf } from "./guard.js";
import type { Allowed } from "./types.js";
import { refusalResponse } from "./verdicts.js";

/** The parts of Hono's context that the guard uses. */
export interface HonoContext {
  readonly req: { readonly raw: Request };
  readonly env?: unknown;
  set(key: "scopewright", value: Allowed): void;
}

type NodeBindings = { incoming?: { socket?: { remoteAddress?: string } } } | undefined;

const socketAddress = ({ env }: HonoContext): string | undefined =>
  (env as NodeBindings)?.incoming?.socket?.remoteAddress;

/** Hono middleware. It answers a refusal itself, and leaves an allow in `c.get("scopewright")`. */
export function honoGuard<Context extends HonoContext = HonoContext>(
  client: Client,
  needs: Needs<[context: Context]>,
  { address = socketAddress }: GuardOptions<[context: Context]> = {},
): (context: Context, next: () => Promise<void>) => Promise<Response | undefined> {
  return async (context, next) => {
    const { method, url, headers } = context.req.raw;
    const verdict = await judge(client, needs, [context], {
      method,
      path: pathOf(url),
      headers,
      address: address(context),
    });
    if (!verdict.allowed) return refusalResponse(verdict);
    context.set("scopewright", verdict);
    await next();
    return undefined;
  };
}
