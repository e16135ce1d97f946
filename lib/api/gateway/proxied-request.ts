import { ambiguous } from "@/lib/catalog/apis/match";
import type { Catalog } from "@/lib/catalog/types";
import { aboutNothing, aboutRequest, type Question, type Unmatched } from "./questions";

/** A proxy's headers by lower-case name, as `node:http` gives them. Repeated ones are joined by commas. */
export type ProxyHeaders = Readonly<Record<string, string | string[] | undefined>>;

/** Each makes some framework run another method, path or user than the request line's. */
const OVERRIDES: ReadonlySet<string> = new Set([
  "x-http-method-override",
  "x-http-method",
  "x-method-override",
  "x-original-url",
  "x-rewrite-url",
  "sudo",
]);

const NO_REQUEST: Unmatched = {
  reason: "ambiguous_request",
  message: "The proxy must send X-Original-Method and X-Original-URI, or X-Forwarded-Method and X-Forwarded-Uri.",
};

export const isFromNginx = (headers: ProxyHeaders): boolean => headers["x-original-uri"] !== undefined;

function headerFault(headers: ProxyHeaders): Unmatched | undefined {
  for (const name in headers) {
    // CGI, PHP and WSGI give X_A and X-A one name, while a proxy replaces only the second.
    const plain = name.replace(/[^a-z0-9-]/g, "-");
    if (OVERRIDES.has(plain)) return ambiguous(`the header ${plain}`);
    if (plain !== name && plain.startsWith("x-scopewright-")) return ambiguous("a look-alike of an identity header");
  }
  return undefined;
}

/**
 * A proxy sets one pair of headers, and passes on the other if the client sends it. Which is which cannot be told,
 * so one pair must be whole and nothing may contradict it.
 */
function requestLine(headers: ProxyHeaders): { method: string; target: string } | Unmatched {
  const original = { method: headers["x-original-method"], target: headers["x-original-uri"] };
  const forwarded = { method: headers["x-forwarded-method"], target: headers["x-forwarded-uri"] };
  const [{ method, target }, other] =
    original.method !== undefined && original.target !== undefined ? [original, forwarded] : [forwarded, original];
  if (typeof method !== "string" || typeof target !== "string") return NO_REQUEST;
  const agrees = (other.method ?? method) === method && (other.target ?? target) === target;
  return agrees ? { method, target } : ambiguous("X-Original and X-Forwarded headers that disagree");
}

export function proxiedQuestion(catalog: Catalog, apiName: string, headers: ProxyHeaders): Question {
  const api = catalog.apis.get(apiName);
  if (!api)
    return aboutNothing(api, { reason: "unknown_api", message: "The proxy names an API that is not declared." });
  const line = headerFault(headers) ?? requestLine(headers);
  return "reason" in line ? aboutNothing(api, line) : aboutRequest(catalog, api, line.method, line.target);
}
