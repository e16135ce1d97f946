import { once } from "node:events";
import { createServer, type Server } from "node:http";
import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { AppError } from "@/lib/errors/app-error";
import { announce } from "./announce";
import { apiHandler } from "./api-handler";
import { holdApi } from "./api-holder";
import { checkHandler } from "./check-handler";
import { drain } from "./drain";
import { frontDoor, type Handler } from "./front-door";
import { captureConsole } from "./log";
import { startNotifier } from "./notifier";
import { readiness, scrape } from "./operator-routes";
import { pagesHandler } from "./pages-handler";
import { openRuntime, type Runtime } from "./runtime";
import type { Settings } from "./settings";
import { Traffic } from "./traffic";

const NOTIFIER_STOP_MS = 10_000;
const LAST_EXIT_MS = 25_000;

/** Ends a download that nobody reads. */
const SILENT_CONNECTION_MS = 300_000;
const HTTP_TIMEOUTS = {
  headersTimeout: 15_000,
  requestTimeout: 30_000,
  connectionsCheckingInterval: 5_000,
  // Longer than a load balancer's usual minute, so that it never sends on a connection that we are closing.
  keepAliveTimeout: 65_000,
};

async function listen(runtime: Runtime, traffic: Traffic, settings: Settings): Promise<Server> {
  const { host, port, publicUrl, metricsToken } = settings;
  const { db, log } = runtime.services;
  const metrics = metricsToken
    ? (await import("./metrics")).createMetrics(metricsToken, {
        inFlight: () => traffic.size,
        connections: runtime.database.connections,
      })
    : undefined;
  const forOperators = new Map([["/api/ready", readiness(db, () => traffic.stopping)]]);
  if (metrics) forOperators.set("/api/metrics", scrape(metrics));

  const routes = checkHandler(runtime.current, apiHandler(runtime.api));
  const api: Handler = (request, response, trace) => {
    const isRead = request.method === "GET" || request.method === "HEAD";
    const own = isRead ? forOperators.get(request.url?.split("?", 1)[0] ?? "") : undefined;
    return (own ?? routes)(request, response, trace);
  };
  const pages = await pagesHandler();
  const server = createServer(HTTP_TIMEOUTS, frontDoor({ api, pages, traffic, log, metrics, publicUrl }));
  server.timeout = SILENT_CONNECTION_MS;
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

/** Migrates, then serves until SIGINT or SIGTERM. SIGHUP reloads the catalog. */
export async function serve(settings: Settings): Promise<void> {
  // On a large machine V8 would let the heap grow to four times what is in use before it collects.
  setFlagsFromString("--heap-growing-percent=30");
  const runtime = await openRuntime(settings);
  process.on("SIGHUP", () => runtime.node.reloadSoon());
  const { log } = runtime.services;
  const releaseConsole = captureConsole(log);
  try {
    holdApi(runtime.api);
    const traffic = new Traffic();
    const server = await listen(runtime, traffic, settings);
    // `on`, not `once`: a Ctrl-C under npm arrives twice, and the second must not cut the first short.
    const stopped = new Promise((resolve) => process.on("SIGINT", resolve).on("SIGTERM", resolve));
    await announce(runtime.services, localUrl(server));
    const stopNotifier = startNotifier(runtime.current, settings, localUrl(server));
    await stopped;
    log.info("stopping");
    // Neither a stalled database nor a log that nobody reads may keep the process alive.
    setTimeout(() => process.exit(1), LAST_EXIT_MS).unref();
    const notifierStopped = Promise.race([stopNotifier(), sleep(NOTIFIER_STOP_MS)]);
    const [cutOff] = await Promise.all([drain(server, traffic), notifierStopped]);
    if (cutOff > 0) log.warn({ cutOff }, "requests did not finish in time");
  } finally {
    releaseConsole();
    await runtime.close();
  }
}
