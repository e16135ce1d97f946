import type { IncomingMessage, RequestListener, ServerResponse } from "node:http";
import type { Logger } from "pino";
import { logFault } from "@/lib/api/errors";
import type { Trace } from "@/lib/api/trace";
import { Exchange } from "./exchange";
import type { Metrics } from "./metrics";
import { reply } from "./reply";
import { securityHeaders } from "./security-headers";
import type { Lane, Traffic } from "./traffic";

/** Names its operation in the trace, and settles when it has answered. */
export type Handler = (request: IncomingMessage, response: ServerResponse, trace: Trace) => Promise<unknown>;

interface Options {
  readonly api: Handler;
  readonly pages: Handler;
  readonly traffic: Traffic;
  readonly log: Logger;
  readonly metrics: Metrics | undefined;
  readonly publicUrl: string | undefined;
}

const IS_API = /^(https?:\/\/[^/]*)?\/api\//i;
const NEVER_SHED = new Set(["/api/health", "/api/metrics"]);
/** Asked by machines, many times a second. They are counted, and logged only at `debug` unless they fail. */
const ROUTINE = /^static file$| \/api\/(health|ready|metrics|v1\/check|v1\/forward-auth)\b/;

/** Until a handler names it better. */
const OPERATION: Readonly<Record<Lane, string>> = { api: "unknown route", pages: "page", files: "static file" };

const laneOf = (url: string): Lane => (IS_API.test(url) ? "api" : url.startsWith("/_next/static/") ? "files" : "pages");

/** Every request passes here, for its id, its security headers, a place among those in flight, and its log line. */
export function frontDoor({ api, pages, traffic, log, metrics, publicUrl }: Options): RequestListener {
  const headers = securityHeaders(publicUrl);

  function record(exchange: Exchange, status: number): void {
    const { id: requestId, operation, reason, tokenId, userId } = exchange;
    const ms = performance.now() - exchange.startedAt;
    metrics?.record(exchange, status, ms / 1000);
    const level = status >= 500 ? "warn" : ROUTINE.test(operation) ? "debug" : "info";
    if (log.isLevelEnabled(level))
      log[level]({ requestId, operation, status, reason, tokenId, userId, ms: Math.round(ms * 10) / 10 }, "request");
  }

  return (request, response) => {
    const url = request.url ?? "";
    const lane = laneOf(url);
    const exchange = new Exchange(OPERATION[lane], request.headers["x-request-id"]);
    response.setHeader("X-Request-Id", exchange.id);
    for (const [name, value] of lane === "api" ? headers.api : headers.pages) response.setHeader(name, value);
    if (traffic.stopping) response.setHeader("Connection", "close");

    if (traffic.isFull(lane) && !NEVER_SHED.has(url)) {
      exchange.operation = "shed";
      exchange.reason = "unavailable";
      reply(response, 503, { message: "Too many requests are waiting. Try again shortly.", reason: exchange.reason });
      record(exchange, 503);
      return;
    }

    const leave = traffic.enter(lane, request.socket, () => {
      exchange.release();
      record(exchange, response.statusCode);
    });
    const fail = (error: unknown): void => {
      logFault(error, log, exchange.operation, exchange);
      exchange.reason = "internal_error";
      if (response.headersSent) response.destroy();
      else reply(response, 500, { message: "500 Internal Server Error", reason: exchange.reason });
      leave();
    };
    try {
      (lane === "api" ? api : pages)(request, response, exchange).then(leave, fail);
    } catch (error) {
      fail(error);
    }
  };
}
