import type { Client } from "./client.js";
import { type GuardOptions, judge, type Needs } from "./guard.js";
import { refusalReply } from "./verdicts.js";

/** The parts of Express's request that the guard reads. */
export interface ExpressRequest {
  readonly method: string;
  readonly originalUrl: string;
  readonly headers: Readonly<Record<string, string | string[] | undefined>>;
  readonly ip?: string | undefined;
}

export interface ExpressResponse {
  readonly locals: Record<string, unknown>;
  writeHead(status: number, headers: Record<string, string>): { end(body: string): unknown };
}

/** Express middleware. It answers a refusal itself, and leaves an allow in `response.locals.scopewright`. */
export function expressGuard<Req extends ExpressRequest = ExpressRequest>(
  client: Client,
  needs: Needs<[request: Req]>,
  { address = (request) => request.ip }: GuardOptions<[request: Req]> = {},
): (request: Req, response: ExpressResponse, next: (error?: unknown) => void) => void {
  async function passes(request: Req, response: ExpressResponse): Promise<boolean> {
    const { method, originalUrl: path, headers } = request;
    const verdict = await judge(client, needs, [request], { method, path, headers, address: address(request) });
    if (verdict.allowed) response.locals.scopewright = verdict;
    else {
      const reply = refusalReply(verdict);
      response.writeHead(reply.status, reply.headers).end(reply.body);
    }
    return verdict.allowed;
  }
  return (request, response, next) => {
    passes(request, response).then(
      (passed) => passed && next(),
      // To Express, `next(undefined)` and `next("route")` mean "go on".
      (cause) => next(cause instanceof Error ? cause : new Error("The guard failed.", { cause })),
    );
  };
}
