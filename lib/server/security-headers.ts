type Pairs = readonly (readonly [name: string, value: string])[];

/** For whatever is not a page: were a browser to show it, it could run nothing. proxy.ts gives pages their own policy. */
const INERT = "default-src 'none'; frame-ancestors 'none'";

export function securityHeaders(publicUrl: string | undefined): { api: Pairs; pages: Pairs } {
  const api: Pairs = [
    ["Content-Security-Policy", INERT],
    ["X-Content-Type-Options", "nosniff"],
    ...(publicUrl?.startsWith("https:") ? ([["Strict-Transport-Security", "max-age=31536000"]] as const) : []),
  ];
  const pages: Pairs = [
    ...api,
    // With `no-referrer`, a browser may send `Origin: null` on our own writes.
    ["Referrer-Policy", "same-origin"],
    ["X-Frame-Options", "DENY"],
    ["Cross-Origin-Opener-Policy", "same-origin"],
    ["Cross-Origin-Resource-Policy", "same-origin"],
    ["Permissions-Policy", "camera=(), microphone=(), geolocation=()"],
  ];
  return { api, pages };
}
