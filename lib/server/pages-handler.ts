import { once } from "node:events";
import { existsSync } from "node:fs";
import type { ServerResponse } from "node:http";
import { join } from "node:path";
import type { Trace } from "@/lib/api/trace";
import { AppError } from "@/lib/errors/app-error";
import { PACKAGE_ROOT } from "@/lib/files/package-root";
import { maskSecrets } from "@/lib/tokens/mask-secrets";
import { PAGE_KEY_HEADER, pageTraces } from "./api-holder";
import type { Handler } from "./front-door";

function refuse(response: ServerResponse, status: number, text: string, headers: object = {}): void {
  response.writeHead(status, { "Content-Type": "text/plain", "Cache-Control": "no-store", ...headers }).end(text);
}

/** Next would answer 500 to any other. */
function isDecodable(url: string): boolean {
  try {
    decodeURIComponent(url);
    return true;
  } catch {
    return false;
  }
}

/** A page can only fail with 500. When the database is why, balancers and people should hear 503. */
function reportOutage(response: ServerResponse, calls: Trace): void {
  const { writeHead } = response;
  response.writeHead = (status: number, ...rest: unknown[]) => {
    const isOutage = status === 500 && calls.reason === "unavailable";
    if (isOutage) response.setHeader("Retry-After", "5");
    return Reflect.apply(writeHead, response, [isOutage ? 503 : status, ...rest]);
  };
}

export async function pagesHandler(): Promise<Handler> {
  if (!existsSync(join(PACKAGE_ROOT, ".next", "BUILD_ID")))
    throw new AppError("bad_setup", 'The pages are not built. Run "npm run build" first.');
  Object.assign(process.env, { NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" });
  const { default: next } = await import("next");
  const pages = next({ dev: false, dir: PACKAGE_ROOT, quiet: true });
  await pages.prepare();
  const handle = pages.getRequestHandler();
  let lastKey = 0;

  return async (request, response, trace) => {
    // A proxy may send the whole address.
    const url = (request.url ?? "").replace(/^https?:\/\/[^/?]*\/?/i, "/");
    request.url = url;
    // There are no server actions, and Next would read a body of any size.
    if (request.method !== "GET" && request.method !== "HEAD")
      return refuse(response, 405, "405 Method not allowed - The API is under /api/", { Allow: "GET, HEAD" });
    if (!isDecodable(url)) return refuse(response, 400, "400 Bad request - The URL has a malformed percent escape");
    if (!url.startsWith("/") || !URL.canParse(`http://${request.headers.host}`))
      return refuse(response, 400, "400 Bad request - The URL or the Host header is malformed");
    // A page holds its own URL. One slash starts the new one, so that it cannot name another site.
    const masked = maskSecrets(url);
    if (masked !== url) return refuse(response, 307, "", { Location: masked.replace(/^[/\\]*/, "/") });

    if (url.startsWith("/_next/static/")) {
      // Next answers 500 when one of these is not met. The files are small and never change, so none is needed.
      for (const name of ["range", "if-match", "if-unmodified-since"]) delete request.headers[name];
      // Nor does it settle when a download is broken off.
      return Promise.race([handle(request, response), once(response, "close")]);
    }

    const key = String(++lastKey);
    const calls: Trace = { ...trace, hold: () => true };
    request.headers[PAGE_KEY_HEADER] = key;
    pageTraces().set(key, calls);
    reportOutage(response, calls);
    try {
      await handle(request, response);
    } finally {
      pageTraces().delete(key);
      trace.userId = calls.userId;
      if (response.statusCode >= 400) trace.reason = calls.reason;
    }
  };
}
