import { type NextRequest, NextResponse } from "next/server";

function contentSecurityPolicy(): string {
  const nonce = btoa(crypto.randomUUID());
  const forDevelopment = process.env.NODE_ENV === "development" ? " 'unsafe-eval'" : "";
  return [
    "default-src 'none'",
    // Not 'self': the API serves what people upload. Scripts that carry the nonce may load others.
    `script-src 'nonce-${nonce}' 'strict-dynamic'${forDevelopment}`,
    "connect-src 'self'",
    "style-src 'self' 'unsafe-inline'",
    "img-src 'self' data:",
    "base-uri 'none'",
    "form-action 'self'",
    "frame-ancestors 'none'",
  ].join("; ");
}

/** Runs before each page. It decides no access: the API does, when the page asks it for data. */
export function proxy(request: NextRequest): NextResponse {
  const policy = contentSecurityPolicy();
  const headers = new Headers(request.headers);
  // Next takes its scripts' nonce from the first; the second tells sign-in where to come back to.
  headers.set("Content-Security-Policy", policy);
  headers.set("X-Page-Path", request.nextUrl.pathname + request.nextUrl.search);
  const response = NextResponse.next({ request: { headers } });
  response.headers.set("Content-Security-Policy", policy);
  response.headers.set("Referrer-Policy", "same-origin");
  response.headers.set("X-Content-Type-Options", "nosniff");
  return response;
}

export const config = { matcher: "/((?!api/|_next/static/).*)" };
