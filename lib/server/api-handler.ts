import type { IncomingMessage } from "node:http";
import { getRequestListener } from "@hono/node-server";
import type { Api } from "@/lib/api/app";
import type { Trace } from "@/lib/api/trace";
import type { Handler } from "./front-door";

type Traced = IncomingMessage & { trace?: Trace };

/** The API skips Next: that is many times faster, and only here is the client's true address known. */
export function apiHandler(api: Api): Handler {
  const listener = getRequestListener(
    (request, { incoming }) =>
      api.fetch(request, { socketAddress: incoming.socket.remoteAddress, trace: (incoming as Traced).trace }),
    {
      // Next relies on the real Request and Response.
      overrideGlobalObjects: false,
    },
  );
  return (request: Traced, response, trace) => {
    request.trace = trace;
    return listener(request, response);
  };
}
