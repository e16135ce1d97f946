import type { IncomingMessage, ServerResponse } from "node:http";
import { errorResponse, reasonOf } from "@/lib/api/errors";
import { answerForwardAuth, FORWARD_AUTH, type ProxyCall } from "@/lib/api/gateway/forward-auth";
import { answerPlainCheck, CHECK, plainCheck } from "@/lib/api/gateway/plain-check";
import type { ProxyReply } from "@/lib/api/gateway/proxy-reply";
import type { Services } from "@/lib/api/services";
import type { Trace } from "@/lib/api/trace";
import type { Handler } from "./front-door";

const FORWARD_AUTH_URL = /^\/api\/v1\/forward-auth\/([\w-]+)$/;
const MOST_BODY_BYTES = 16 * 1024;

/** Null if any is repeated: Node keeps only the first Authorization, and would hide a second token. */
function headersOf({ headers, rawHeaders }: IncomingMessage): ProxyCall["headers"] | null {
  if (Object.keys(headers).length * 2 !== rawHeaders.length || headers["set-cookie"]) return null;
  return headers as ProxyCall["headers"];
}

function bodyOf(request: IncomingMessage): Promise<Buffer | null> {
  return new Promise((resolve) => {
    const chunks: Buffer[] = [];
    request.on("data", (chunk) => chunks.push(chunk));
    request.on("end", () => resolve(chunks.length === 1 && chunks[0] ? chunks[0] : Buffer.concat(chunks)));
    request.on("close", () => resolve(null));
  });
}

async function send(
  services: Services,
  response: ServerResponse,
  trace: Trace,
  answer: (replyHeaders: Record<string, string>) => Promise<ProxyReply>,
): Promise<void> {
  const replyHeaders: Record<string, string> = { "Cache-Control": "no-store" };
  let reply: ProxyReply;
  services.underWay.requests += 1;
  try {
    reply = await answer(replyHeaders);
  } catch (error) {
    trace.reason = reasonOf(error);
    const refusal = errorResponse(error, services.log, trace.operation, trace);
    reply = { status: refusal.status, headers: Object.fromEntries(refusal.headers), body: await refusal.text() };
  } finally {
    services.underWay.requests -= 1;
  }
  const body = reply.body ?? "";
  replyHeaders["Content-Length"] = String(Buffer.byteLength(body));
  response.writeHead(reply.status, Object.assign(replyHeaders, reply.headers)).end(body);
}

/**
 * Answers the usual forms of a check and of forward auth straight from the socket: making a Request and a Response costs
 * more than the check itself. Anything unusual goes to `otherwise`, which would give the same answer to these too.
 */
export function checkHandler(current: () => Services, otherwise: Handler): Handler {
  let last = { host: "", origin: "" };

  function callOf(request: IncomingMessage, trace: Trace, { settings }: Services): ProxyCall | null {
    const headers = headersOf(request);
    const host = headers?.host;
    if (!headers || !host) return null;
    if (host !== last.host) {
      const url = URL.canParse(`http://${host}`) && new URL(`http://${host}`);
      if (!url || url.host !== host) return null;
      last = { host, origin: url.origin };
    }
    return { headers, origin: settings.publicUrl ?? last.origin, socketAddress: request.socket.remoteAddress, trace };
  }

  const check: Handler = async (request, response, trace) => {
    const services = current();
    const call = callOf(request, trace, services);
    if (!call || !(Number(call.headers["content-length"]) <= MOST_BODY_BYTES))
      return otherwise(request, response, trace);
    trace.operation = CHECK;
    const rawBody = await bodyOf(request);
    // The caller has hung up.
    if (!rawBody) return response.writeHead(400).end();
    const plain = plainCheck(call.headers, rawBody.toString("latin1"));
    if (!plain) return otherwise(Object.assign(request, { rawBody }), response, trace);
    // Taken again, as the catalog may have been reloaded while the body came.
    const latest = current();
    return send(latest, response, trace, (replyHeaders) => answerPlainCheck(latest, plain, call, replyHeaders));
  };

  return (request, response, trace) => {
    const { method, url = "" } = request;
    if (method === "POST" && url === "/api/v1/check") return check(request, response, trace);
    const api = method === "GET" && FORWARD_AUTH_URL.exec(url)?.[1];
    const services = current();
    const call = api && callOf(request, trace, services);
    if (!api || !call) return otherwise(request, response, trace);
    trace.operation = FORWARD_AUTH;
    return send(services, response, trace, () => answerForwardAuth(services, api, call));
  };
}
