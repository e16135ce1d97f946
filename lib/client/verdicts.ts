import type { Allowed, Refused, User, Verdict } from "./types.js";

export const refused = (status: number, reason: string, message: string): Refused => ({
  allowed: false,
  status,
  reason,
  message,
  missing: [],
});

export const UNAVAILABLE = refused(503, "unavailable", "The token could not be checked. Try again later.");

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null;

const isUser = (value: unknown): value is User =>
  isRecord(value) && typeof value.id === "number" && typeof value.username === "string";

/** Reads a refusal, whether it is a verdict or the body of an HTTP denial. */
export function readRefusal(body: unknown, httpStatus: number, headers: Headers): Refused {
  if (!isRecord(body) || typeof body.reason !== "string") throw new Error("The reply is not a verdict.");
  const status = typeof body.status === "number" ? body.status : httpStatus;
  const retryAfter = Number(headers.get("retry-after"));
  return {
    // A refusal must never reach a client as a success.
    ...refused(
      status >= 400 ? status : 403,
      body.reason,
      String(body.message ?? body.error_description ?? body.reason),
    ),
    missing: Array.isArray(body.missing) ? body.missing.map(String) : [],
    ...(typeof body.fix_url === "string" && { fix_url: body.fix_url }),
    ...(retryAfter > 0 && { retry_after: retryAfter }),
  };
}

/** Only the exact shape of an allow counts as one. */
export function readVerdict(body: unknown, headers: Headers): Verdict {
  if (isRecord(body) && body.allowed === true && body.reason === null && (body.user === null || isUser(body.user))) {
    const { boundary, each_row } = body as Partial<Allowed>;
    return { allowed: true, user: body.user, ...(boundary && { boundary }), ...(each_row && { each_row }) };
  }
  return readRefusal(body, 403, headers);
}

/** What to send your own client for a refusal. */
export function refusalReply({ status, reason, message, missing, fix_url, retry_after }: Refused): {
  status: number;
  headers: Record<string, string>;
  body: string;
} {
  return {
    status,
    headers: {
      "Content-Type": "application/json",
      "Cache-Control": "no-store",
      ...(status === 401 && { "WWW-Authenticate": "Bearer" }),
      ...(missing.length > 0 && { "X-Accepted-Permissions": missing.join(", ") }),
      ...(retry_after !== undefined && { "Retry-After": String(retry_after) }),
    },
    body: JSON.stringify({ message, reason, missing, fix_url }),
  };
}

export function refusalResponse(refusal: Refused): Response {
  const { body, ...init } = refusalReply(refusal);
  return new Response(body, init);
}
