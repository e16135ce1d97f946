import type { OutsideApi } from "@/lib/catalog/apis/types";
import type { Asking, Judgement } from "./judge";
import { isFromNginx, type ProxyHeaders } from "./proxied-request";
import type { Verdict } from "./verdict";

export interface ProxyReply {
  readonly status: number;
  readonly headers: Readonly<Record<string, string>>;
  readonly body: string | null;
}

/** The rows that a list may show, as they go in a header, and how many there are in all. */
export interface PermittedRows {
  readonly names: string;
  readonly total: number;
}

// Never empty or absent: some versions of Caddy would then leave the client's own header in place.
const NONE = "-";

/** Percent-encoded, so that a name is one line of ASCII with no comma, and never reads as "none". */
export function headerValue(text: string | number | null | undefined): string {
  if (text === null || text === undefined || text === "") return NONE;
  return text === NONE ? "%2D" : encodeURIComponent(text).replaceAll("%2F", "/");
}

export function allowReply({ caller }: Asking, { boundary }: Judgement, rows?: PermittedRows): ProxyReply {
  const user = caller.kind === "token" ? caller.user : undefined;
  const place = boundary && "id" in boundary ? boundary : undefined;
  const headers = {
    "X-Scopewright-User-Id": headerValue(user?.id),
    "X-Scopewright-Username": headerValue(user?.username),
    "X-Scopewright-User-Name": headerValue(user?.name),
    "X-Scopewright-User-External-Id": headerValue(user?.externalId),
    "X-Scopewright-Token-Id": headerValue(caller.kind === "token" ? caller.token.id : undefined),
    "X-Scopewright-Boundary": place ? `${place.type} ${headerValue(place.fullPath)}` : (boundary?.type ?? NONE),
    "X-Scopewright-Permitted": rows?.names || NONE,
    "X-Scopewright-Permitted-Total": headerValue(rows?.total),
  };
  return { status: 200, headers, body: null };
}

const ascii = (text: string): string =>
  text.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);

export function refusalReply(
  { status, reason, message, missing, fix_url }: Pick<Verdict, "status" | "reason" | "message" | "missing" | "fix_url">,
  request: ProxyHeaders,
  challenge: OutsideApi["challenge"] | undefined,
  retryAfterSeconds?: number,
): ProxyReply {
  // Git shows a refusal's body only if it is plain text, and asks for a password only after a Basic challenge.
  const isGit = /^git\//.test(String(request["user-agent"]));
  const body = ascii(
    isGit ? message + (fix_url ? ` See ${fix_url}` : "") : JSON.stringify({ message, reason, missing, fix_url }),
  );
  const headers: Record<string, string> = { "Content-Type": isGit ? "text/plain" : "application/json" };
  if (status === 401)
    headers["WWW-Authenticate"] = `${isGit || challenge === "basic" ? "Basic" : "Bearer"} realm="Scopewright"`;
  if (status === 429 && retryAfterSeconds) headers["Retry-After"] = String(retryAfterSeconds);
  if (missing.length > 0) headers["X-Accepted-Permissions"] = missing.join(", ");
  if (!isFromNginx(request)) return { status, headers, body };
  // nginx drops the body, and turns any status but these two into a 500. Its configuration puts both back.
  headers["X-Scopewright-Status"] = String(status);
  headers["X-Scopewright-Refusal"] = body;
  return { status: status === 401 ? 401 : 403, headers, body };
}

export const toResponse = ({ body, ...init }: ProxyReply): Response => new Response(body, init);
