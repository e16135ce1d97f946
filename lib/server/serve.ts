import { once } from "node:events";
import { existsSync } from "node:fs";
import { createServer, type RequestListener, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { join } from "node:path";
import { getRequestListener } from "@hono/node-server";
import { AppError } from "@/lib/errors/app-error";
import { PACKAGE_ROOT } from "@/lib/files/package-root";
import { announce } from "./announce";
import { holdApi } from "./api-holder";
import { startNotifier } from "./notifier";
import { openRuntime, type Runtime } from "./runtime";
import type { Settings } from "./settings";

const DRAIN_MS = 5_000;

async function pagesListener(): Promise<RequestListener> {
  if (!existsSync(join(PACKAGE_ROOT, ".next", "BUILD_ID")))
    throw new AppError("bad_setup", 'The pages are not built. Run "npm run build" first.');
  Object.assign(process.env, { NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" });
  const { default: next } = await import("next");
  const pages = next({ dev: false, dir: PACKAGE_ROOT, quiet: true });
  await pages.prepare();
  const handle = pages.getRequestHandler();
  return (request, response) => {
    try {
      decodeURIComponent(request.url ?? "");
    } catch {
      // Next would answer 500.
      response
        .writeHead(400, { "Content-Type": "text/plain" })
        .end("400 Bad request - The URL has a malformed percent escape");
      return;
    }
    handle(request, response).catch(() => response.destroy());
  };
}

/** The API skips Next: that is many times faster, and only here is the client's true address known. */
async function listen({ api }: Runtime, { host, port }: Settings): Promise<Server> {
  const pages = await pagesListener();
  const apiListener = getRequestListener(
    (request, { incoming }) => api.fetch(request, { socketAddress: incoming.socket.remoteAddress }),
    {
      // Next relies on the real Request and Response.
      overrideGlobalObjects: false,
    },
  );
  const server = createServer((request, response) => {
    const isApi = /^(https?:\/\/[^/]*)?\/api\//i.test(request.url ?? "");
    (isApi ? apiListener : pages)(request, response);
  });
  await once(server.listen(port, host), "listening").catch((cause: NodeJS.ErrnoException) => {
    const why =
      cause.code === "EADDRINUSE" ? "another program is using it; choose another with --port or PORT" : cause.message;
    throw new AppError("bad_setup", `Cannot listen on ${host} port ${port}: ${why}.`, { cause });
  });
  return server;
}

function localUrl(server: Server): string {
  const { address, port } = server.address() as AddressInfo;
  const host = address === "0.0.0.0" || address === "::" ? "127.0.0.1" : address;
  return `http://${host.includes(":") ? `[${host}]` : host}:${port}`;
}

/** Migrates, then serves until SIGINT or SIGTERM. */
export async function serve(settings: Settings): Promise<void> {
  const runtime = await openRuntime(settings);
  try {
    holdApi(runtime.api);
    const server = await listen(runtime, settings);
    // `on`, not `once`: a Ctrl-C under npm arrives twice, and the second must not cut the first short.
    const stopped = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
    await announce(runtime.services, localUrl(server));
    const stopNotifier = startNotifier(runtime.current, settings, localUrl(server));
    await stopped;
    setTimeout(() => server.closeAllConnections(), DRAIN_MS).unref();
    await Promise.all([stopNotifier(), new Promise((resolve) => server.close(resolve))]);
  } finally {
    await runtime.close();
  }
}
