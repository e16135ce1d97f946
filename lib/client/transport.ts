import type { Caller } from "./types.js";
import { isRecord } from "./verdicts.js";

export interface Reply {
  readonly status: number;
  readonly headers: Headers;
  readonly body: unknown;
}

export type Send = (caller: Caller, path: string, body?: object) => Promise<Reply>;

const VISIBLE_ASCII = /^[!-~]{1,512}$/;
const DENIALS = [401, 403, 429];

function headersFor({ token, address }: Caller): Record<string, string> {
  return {
    // What no header can hold is no token either. The stand-in is refused as malformed, never taken for "no token".
    ...(token !== undefined && { "PRIVATE-TOKEN": VISIBLE_ASCII.test(token) ? token : "malformed" }),
    // Left out, the service's own address would pass for the client's.
    "X-Forwarded-For": address && /^[\da-f.:]+$/i.test(address) ? address : "unknown",
  };
}

/** Resolves for a success or a denial of the token. Anything else, a redirect or a time-out included, rejects. */
export function sender(url: string, timeoutMs: number): Send {
  return async (caller, path, body) => {
    const response = await fetch(`${url}/api/v1${path}`, {
      method: body ? "POST" : "GET",
      headers: { ...headersFor(caller), ...(body && { "Content-Type": "application/json" }) },
      body: body && JSON.stringify(body),
      // The token must not follow a redirect, and Next must not cache a decision.
      redirect: "error",
      cache: "no-store",
      // It covers reading the body too.
      signal: AbortSignal.timeout(timeoutMs),
    });
    const text = await response.text();
    const { status, headers } = response;
    const reply: unknown = headers.get("content-type")?.includes("json") ? JSON.parse(text) : undefined;
    if (status === 200 || DENIALS.includes(status)) return { status, headers, body: reply };
    const detail = isRecord(reply) ? `: ${reply.error ?? reply.message}` : "";
    throw new Error(`Scopewright answered ${status}${detail}`);
  };
}
